@ss137 @called-kmc @calls-back @id:reports
Feature: Reports on the status of a key

  @id:installed @SS137-5.2.8.2 @SS137-4.2.4.10 @reading:time-of-a-report @reading:time-of-a-delivery
  Scenario: An installation is reported to the issuer
    Given the device holds key A
    And the device has passed on what it holds
    Then the KMC reports key A as installed once the on-board unit has called

  @id:not-yet @SS137-5.2.8.2
  Scenario: A key that the entity has not yet got is not reported as installed
    Given the device holds key A
    Then the KMC does not report key A as installed

  @id:updated @SS137-5.2.8.3 @SS137-4.2.4.10 @reading:time-of-a-report @reading:time-of-a-delivery
  Scenario Outline: <type> is reported once the entity has carried it out
    Given the device holds key A
    And the KMC has reported key A as installed
    When the harness sends <type> for key A
    Then the KMC does not report key A as updated
    And the device has passed on what it holds
    And the KMC reports key A as updated once the on-board unit has called

    Examples:
      | id       | type                      |
      | validity | CMD_UPDATE_KEY_VALIDITIES |
      | entities | CMD_UPDATE_KEY_ENTITIES   |

  @id:deleted @SS137-5.2.8.4 @SS137-4.2.4.10 @reading:time-of-a-report @reading:time-of-a-delivery
  Scenario: A deletion is reported once the entity has carried it out, and not before
    Given the device holds key A
    And the KMC has reported key A as installed
    When the harness sends CMD_DELETE_KEYS for key A
    Then the KMC does not report key A as deleted
    And the device has passed on what it holds
    And the KMC reports key A as deleted once the on-board unit has called

  @id:never-installed @SS137-5.2.8.4 @reading:time-of-a-report
  Scenario: The deletion of a key that never reached the entity is reported without it
    Given the device holds key A
    When the harness sends CMD_DELETE_KEYS for key A
    Then the KMC reports key A as deleted although the on-board unit never calls

  @id:failure @SS137-5.2.8.6
  Scenario: A key that the entity refuses is not reported
    Given the on-board unit will refuse key A with RESULT 4
    And the device holds keys A and B
    And the KMC has reported key B as installed
    Then the KMC does not report key A as installed

  @id:refused-change @SS137-5.2.8.6
  Scenario Outline: A <type> that the entity refuses is not reported
    The KMC may get its way by other means, such as emptying the entity, and may then report that.

    Given the device holds key A
    And the KMC has reported key A as installed
    When the harness sends <type> for key A
    And the on-board unit calls, and refuses every change of key A with RESULT 255
    Then the KMC does not report key A as <id> while the unit holds it unchanged

    Examples:
      | id      | type                      |
      | updated | CMD_UPDATE_KEY_VALIDITIES |
      | deleted | CMD_DELETE_KEYS           |

  @id:acknowledged @SS137-5.2.8.5 @SS137-5.3.12 @orders
  Scenario: The issuer acknowledges a report
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the harness reports that key as installed
    Then the device accepts the request

  @id:noted @SS137-5.2.8.5 @key-status
  Scenario: The issuer notes what is reported, even a deletion that it has not asked for
    Given the recipient has been sent a key that is valid from 2031-01-01T00:00Z to 2032-01-01T00:00Z
    When the harness reports that key as installed
    Then the KMC shows that key as installed
    When the harness reports that key as deleted
    Then the KMC shows that key as deleted
