@ss137 @onboard @id:calls
Feature: When an on-board unit calls its home KMC

  @id:power-up @SS137-4.2.6.2 @SS137-5.4.1.2 @restart
  Scenario: At power-up
    Then the unit calls its home KMC when it is switched on

  @id:staff @SS137-4.2.6.2 @connect
  Scenario: At the request of maintenance staff
    Then the unit calls its home KMC when staff ask for a key update

  @id:corrupted-key @SS137-4.2.6.2 @corrupt-key
  Scenario: On finding a corrupted key
    Given the device holds key A
    Then the unit calls its home KMC when it finds key A corrupted

  @id:period @SS137-4.2.6.1 @SS137-4.2.6.2 @long @reading:timers
  Scenario: When its period has elapsed since the last complete session
    Given a session is established
    When the harness ends the session
    Then the unit calls again when its configured period has elapsed

  @id:retry @SS137-4.2.6.3 @long @reading:timers
  Scenario: Every ten minutes after a call that came to no session
    Given a TLS connection is established
    When the connection is cut
    Then the unit tries again after 10 minutes
    When the connection is cut
    Then the unit tries again after 10 minutes

  @id:retry-after-cut @SS137-4.2.6.3 @long @reading:unfinished-session
  Scenario: A session that was cut short should be tried again too
    Given a session is established
    And a transaction has succeeded
    When the connection is cut
    Then the unit should try again within 10 minutes
