@ss137 @entity @id:keeping
Feature: What an entity keeps

  @id:next-session @SS137-4.2.5.3
  Scenario: Keys outlast their session
    Given the device holds keys A and B
    When the session ends, and another starts
    Then the key database holds just keys A and B

  @id:expired @SS137-4.2.5.3
  Scenario: A key that has expired stays until the home KMC deletes it
    Given key A is valid from 2019-01-01T00:00Z to 2020-01-01T00:00Z
    And the harness sends CMD_ADD_KEYS for key A
    When the session ends, and another starts
    Then the key database is as ordered

  @id:restart @SS137-4.2.5.3 @restart
  Scenario: Keys outlast a restart
    Given the device holds keys A and B
    When the device is restarted
    Then the key database holds just keys A and B

  @id:updates @SS137-4.2.5.3
  Scenario Outline: A new period and a new list stay when <event>
    Given the device holds keys A and B
    And the harness sends CMD_UPDATE_KEY_VALIDITIES for key A
    And the device has carried that out
    And the harness sends CMD_UPDATE_KEY_ENTITIES for key B
    And the device has carried that out
    When <event>
    Then the key database is as ordered

    Examples:
      | id           | event                                |
      | next-session | the session ends, and another starts |

    @SS137-5.4.3.3
    Examples:
      | id  | event                 |
      | cut | the connection is cut |

    @restart
    Examples:
      | id      | event                   |
      | restart | the device is restarted |

  @id:kmac-after-updates @SS137-4.2.5.3 @list-keys
  Scenario: An update leaves the KMAC as it is
    Given the device holds keys A and B
    And the harness sends CMD_UPDATE_KEY_VALIDITIES for key A
    And the device has carried that out
    And the harness sends CMD_UPDATE_KEY_ENTITIES for key B
    And the device has carried that out
    Then the listing shows keys A and B with the KMAC that was sent

  @id:kmac-after-restart @SS137-4.2.5.3 @list-keys @restart
  Scenario: A restart leaves the KMAC as it is
    Given the device holds keys A and B
    When the device is restarted
    Then the listing shows keys A and B with the KMAC that was sent

  @id:cut-after-reply @SS137-5.4.3.3
  Scenario: What has been acknowledged stays, although the session never ends
    Given the device holds keys A and B
    When the connection is cut
    Then the key database holds just keys A and B

  @id:cut-before-reply @SS137-5.4.3.4
  Scenario: The checksum tells whether a command that was never acknowledged has been carried out
    Given the device holds key A
    When the connection is cut after the last octet of a CMD_ADD_KEYS for key B
    Then the checksum in the next session shows either all of key B or none

  @id:cut-in-message @SS137-5.3.2.6
  Scenario: A command that lacks its last octet changes nothing
    Given the device holds key A
    When the connection is cut before the last octet of a CMD_ADD_KEYS for keys B and C
    Then the key database holds just key A

  @id:installed-offline @SS137-5.2.7.4 @offline @reading:one-database
  Scenario: The checksum covers keys that were installed off-line
    Given the home KMC installs key A off-line
    And the device holds key B
    Then the checksum is that of keys A and B

  @id:deleted-online @SS137-5.2.3.3 @offline @reading:one-database
  Scenario: A key that was installed off-line can be deleted on-line
    Given the home KMC installs keys A and B off-line
    When the harness sends CMD_DELETE_KEYS for key A
    Then the device answers RESPONSE 0 with the RESULT 0
    And the key database holds just key B

  @id:deleted-offline @SS137-5.2.7.4 @offline @reading:one-database
  Scenario: The checksum shows that keys were deleted off-line
    Given the device holds key A
    When the home KMC deletes all authentication keys off-line
    Then the checksum is 0
