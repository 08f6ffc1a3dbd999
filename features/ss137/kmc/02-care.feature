@ss137 @id:care @orders @each:kmc-to-trackside @each:kmc-to-onboard
Feature: How a KMC looks after the key database of an entity

  @id:delete-all @SS137-5.2.4.2
  Scenario: All keys of an entity are deleted by CMD_DELETE_ALL_KEYS
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the operator orders all of the recipient's keys to be deleted
    Then the recipient is sent CMD_DELETE_ALL_KEYS

  @id:inquiry @SS137-4.2.4.13 @SS137-5.2.7.3
  Scenario: The KMC can ask for the checksum
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then the KMC asks for the recipient's checksum when the operator orders a check

  @id:consistent @SS137-5.2.7.5 @database-status @reading:checksum-field
  Scenario: The KMC recognises the right checksum
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then the KMC finds the right checksum consistent

  @id:consistent-after-changes @SS137-5.2.7.5 @database-status @reading:checksum-field
  Scenario: The KMC recognises the right checksum of two keys, one of which it has changed
    Given the recipient has been sent a key that is valid from 2032-01-01T00:00Z to 2033-01-01T00:00Z
    And the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    And that key has been made valid from 2031-01-01T00:00Z to 2031-06-15T12:00Z
    Then the KMC finds the right checksum consistent

  @id:inconsistent @SS137-5.2.7.5 @database-status
  Scenario Outline: The KMC notices a checksum whose <id> octet is wrong
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    Then the KMC finds a checksum inconsistent in which octet <place> of the digest is wrong

    Examples:
      | id    | place |
      | first | 1     |
      | last  | 16    |

  @id:recovery @SS137-4.2.4.14 @reading:recovery
  Scenario: A key whose delivery was cut short should arrive in the end
    Given a session is established
    When the connection is cut before the recipient has carried out the CMD_ADD_KEYS
    Then the recipient should still end up with the key
