@ss137 @called-kmc @id:issuer
Feature: Only the issuer changes a key

  @id:add @SS137-4.2.4.12 @reading:foreign-key
  Scenario: A key of a third KMC is not taken from the caller
    Given key A was issued by a third KMC
    When the harness sends CMD_ADD_KEYS for key A
    Then the device refuses it, by a RESPONSE or a RESULT other than 0
    And the key database holds no key

  @id:mixed @SS137-4.2.4.12 @reading:foreign-key
  Scenario: The issuer of every key in a list is checked
    Given key B was issued by a third KMC
    When the harness sends CMD_ADD_KEYS for keys A, B and C
    Then the device refuses request 2, by a RESPONSE or a RESULT other than 0
    And the key database is as ordered

  @id:change @SS137-4.2.4.12 @orders @calls-back @reading:foreign-key
  Scenario Outline: The caller's <type> is refused for a key that the KMC itself has issued
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the harness sends <type> for that key
    Then the device refuses it, by a RESPONSE or a RESULT other than 0
    And the KMC sends nobody a change of that key

    Examples:
      | id       | type                      |
      | delete   | CMD_DELETE_KEYS           |
      | validity | CMD_UPDATE_KEY_VALIDITIES |
      | entities | CMD_UPDATE_KEY_ENTITIES   |

  @id:own-requests @SS137-4.2.4.11 @orders @calls-back
  Scenario Outline: The KMC does not ask another to <action> a key that it has not issued
    Given the device holds key A
    Then the KMC sends no command about key A when its operator tries to <action> it

    Examples:
      | id     | action |
      | delete | delete |
      | update | update |

  @id:relay @SS137-4.2.4.8 @reading:time-of-a-delivery
  Scenario: The issuer's key is passed on to the entity that it is for
    Given the device holds key A
    Then the key database holds just key A

  @id:relay-change @SS137-4.2.4.8 @reading:time-of-a-delivery
  Scenario Outline: The issuer's <type> is passed on too
    Given the device holds key A
    And the device has passed on what it holds
    When the harness sends <type> for key A
    Then the device answers RESPONSE 0 with the RESULT 0
    And the key database is as ordered

    Examples:
      | id       | type                      |
      | validity | CMD_UPDATE_KEY_VALIDITIES |
      | delete   | CMD_DELETE_KEYS           |

  @id:no-psk @SS137-4.3.1.6 @psk
  Scenario: Another KMC is not served over TLS-PSK
    When the harness attempts a session under the pre-shared key
    Then the device does not go on to a transaction
    And a valid session works afterwards
