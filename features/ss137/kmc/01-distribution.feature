@ss137 @id:distribution @orders @each:kmc-to-trackside @each:kmc-to-onboard @each:calling-kmc
Feature: What a KMC delivers

  A key is for the link between an on-board unit and a trackside entity of the KMC's domain. The recipient is that
  entity, that unit, or the home KMC of a foreign unit. A new key in the place of an update draws a warning.

  @id:add @SS137-5.2.2.2 @SS137-5.2.2.3 @SS137-4.2.3.1 @reading:further-peers
  Scenario: A key comes with its recipient, its peer and its period
    When the operator orders a key that is valid from 2031-02-03T04:00Z to 2032-11-25T17:00Z
    Then the recipient ends up with a key for the link that is valid from 2031-02-03T04:00Z to 2032-11-25T17:00Z
    And that key should have no peer but the other end of the link

  @id:utc @SS137-4.2.3.3 @kmc-to-onboard
  Scenario: Dates are sent in UTC
    When the operator orders a key that is valid from 2031-07-01T01:00+02:00 to 2032-01-01T00:00+01:00
    Then the recipient ends up with a key for the link that is valid from 2031-06-30T23:00Z to 2031-12-31T23:00Z

  @id:infinite @SS137-4.2.3.4 @kmc-to-onboard
  Scenario: A key without end has the end FFFFFFFF
    When the operator orders a key that is valid from 2031-01-01T00:00Z to infinite
    Then the recipient ends up with a key for the link that is valid from 2031-01-01T00:00Z to infinite

  @id:kmac @SS137-4.2.2.1 @SS137-4.2.2.2
  Scenario: The key is a triple-key, issued by this KMC
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then its KMAC has odd parity, and its issuer is the KMC

  @id:both-ends @SS137-4.2.4.1 @keys-trackside @kmc-to-onboard
  Scenario: Both ends of a link get the same key
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then the trackside entity ends up with the same KMAC under the same identifier

  @id:serial @SS137-4.2.4.4 @kmc-to-onboard
  Scenario: Each key has a serial number of its own
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then a second key for a later period comes with another SNUM, and should have another KMAC

  @id:serial-after-restart @SS137-4.2.4.4 @kmc-to-onboard @restart
  Scenario: A restart does not bring a serial number back
    Given the device is restarted
    And the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the device is restarted
    Then a second key for a later period comes with another SNUM, and should have another KMAC

  @id:two-trains @SS137-4.2.4.5 @kmc-to-trackside
  Scenario: Keys for two trains have two identifiers
    Then the keys that the trackside entity gets for two trains have different identifiers

  @id:two-neighbours @SS137-4.2.4.6 @kmc-to-trackside
  Scenario: Keys for two links between RBCs have two identifiers
    Then the keys that the trackside entity gets for two neighbours have different identifiers

  @id:validity @SS137-5.2.5.2 @SS137-4.2.4.7 @reading:new-key-for-an-update
  Scenario: A new period is delivered
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator orders that key to be valid from 2031-01-01T00:00Z to 2031-06-15T12:00Z
    Then the recipient ends up with a key for the link that is valid from 2031-01-01T00:00Z to 2031-06-15T12:00Z
    And the recipient ends up with 1 key for the link
    And the change has come by CMD_UPDATE_KEY_VALIDITIES

  @id:entities @SS137-5.2.6.2 @kmc-to-onboard @reading:new-key-for-an-update
  Scenario: A new list of entities is delivered
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator orders that key for two more trackside entities
    Then the recipient ends up with a key for each of the three trackside entities
    And the change has come by CMD_UPDATE_KEY_ENTITIES

  @id:delete @SS137-5.2.3.2 @SS137-4.2.4.7
  Scenario: A deletion is delivered, and another key stays
    Given the recipient has been sent a key that is valid from 2032-01-01T00:00Z to 2033-01-01T00:00Z
    And the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator orders that key to be deleted
    Then the recipient ends up with 1 key for the link
    And the change has come by CMD_DELETE_KEYS
    And the recipient ends up with a key for the link that is valid from 2032-01-01T00:00Z to 2033-01-01T00:00Z

  @id:touching @SS137-4.2.3.2 @kmc-to-onboard @reading:adjoining-periods
  Scenario: A key may begin at the hour at which another ends
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then the KMC should accept an order for a key that is valid from 2032-01-01T00:00Z to 2033-01-01T00:00Z
    And the recipient ends up with 2 keys for the link

  @id:overlap @SS137-4.2.4.2 @kmc-to-onboard
  Scenario Outline: A new key from <begin> to <end> is not left to overlap
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator tries a key that is valid from <begin> to <end>
    Then no two keys of the link overlap once a later order has been delivered

    Examples:
      | id       | begin             | end               |
      | one-hour | 2031-12-31T23:00Z | 2033-01-01T00:00Z |
      | around   | 2030-01-01T00:00Z | 2033-01-01T00:00Z |

  @id:overlap-by-update @SS137-4.2.4.2 @kmc-to-onboard
  Scenario: A new period is not left to overlap
    Given the recipient has been sent a key that is valid from 2032-01-01T00:00Z to 2033-01-01T00:00Z
    And the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator tries to make that key valid from 2031-01-01T00:00Z to 2032-06-01T00:00Z
    Then no two keys of the link overlap once a later order has been delivered

  @id:overlap-without-end @SS137-4.2.4.2 @kmc-to-onboard
  Scenario Outline: A key that ends at <second end> is not left to overlap one that ends at <first end>
    Given the recipient has been sent a key that is valid from <first begin> to <first end>
    When the operator tries a key that is valid from <second begin> to <second end>
    Then no two keys of the link overlap once a later order, for 2030-01-01T00:00Z to 2030-02-01T00:00Z, has been delivered

    Examples:
      | id  | first begin       | first end         | second begin      | second end        |
      | old | 2031-01-01T00:00Z | infinite          | 2033-01-01T00:00Z | 2034-01-01T00:00Z |
      | new | 2033-01-01T00:00Z | 2034-01-01T00:00Z | 2031-01-01T00:00Z | infinite          |

  @id:overlap-by-entities @SS137-4.2.4.2 @kmc-to-onboard
  Scenario: A new list of entities is not left to make two keys overlap
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    And the recipient has been sent a key for another trackside entity, valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator tries to use that key for both trackside entities
    Then no two keys of the link overlap once a later order has been delivered

  @id:many @SS137-5.3.2.4 @many-orders @kmc-to-onboard
  Scenario: More keys than fit into one message are all delivered
    When the operator orders 101 keys for periods that follow each other
    Then the recipient ends up with 101 keys for the link
