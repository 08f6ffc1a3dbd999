@ss137 @id:following @each:trackside @each:onboard @each:called-kmc
Feature: A session that the harness leads

  @id:leaves-time-out @SS137-5.4.1.10
  Scenario: The device leaves the application time-out to its peer
    Given a session is established
    Then its APP-TIME-OUT is 255

  @id:time-out @SS137-5.4.4.2 @reading:timers
  Scenario Outline: The connection is released after an APP-TIME-OUT of <seconds> s, and not before
    Given the harness starts a session with APP-TIME-OUT <seconds>
    And a transaction has succeeded
    Then the device releases the connection when the harness has been silent for <seconds> s

    Examples:
      | id       | seconds |
      | shortest | 5       |
      | longer   | 18      |

    @long
    Examples:
      | id      | seconds |
      | longest | 254     |

  @id:time-out-at-start @SS137-5.4.4.2 @reading:timers
  Scenario: The time-out runs from the start of the session
    Given the harness starts a session with APP-TIME-OUT 5
    Then the device releases the connection when the harness has been silent for 5 s

  @id:timer-restarts @SS137-5.4.1.11 @reading:timers
  Scenario: Each message restarts the timer
    Given the harness starts a session with APP-TIME-OUT 6
    And the harness is silent for 3 s
    And a transaction has succeeded
    When the harness is silent for 4 s
    Then a transaction succeeds

  @id:transaction-numbers @SS137-5.4.2.4
  Scenario Outline: The Transaction Numbers <numbers> are each echoed
    Given a session is established
    Then requests with the Transaction Numbers <numbers> are each answered under that number

    Examples:
      | id        | numbers                      |
      | rising    | 1, 2 and 3                   |
      | falling   | 70000, 300 and 7             |
      | limits    | 4294967295, 1 and 2147483648 |
      | recurring | 5, 6 and 5                   |

  @id:sequence-error @SS137-5.4.4.4
  Scenario Outline: A message that <what> is reported, and ends the session
    When the harness sends a faulty CMD_DELETE_KEYS with a Sequence Number that is off by <step>
    Then the device reports RESPONSE 9 under Transaction Number 0, and releases the connection

    Examples:
      | id         | what                            | step |
      | lost       | follows a lost one              | 1    |
      | repeated   | repeats a number                | -1   |
      | high-octet | is wrong in its high octet only | 256  |

  @id:discarded @SS137-5.3.2.6
  Scenario: A command with a wrong Sequence Number is not carried out
    Given the device holds keys A and B
    When the harness sends a faulty CMD_DELETE_KEYS with a Sequence Number that is off by 1
    Then the device answers RESPONSE 9
    And nothing has changed, so that the same message without the fault succeeds

  @id:first-sequence-error @SS137-5.4.4.4
  Scenario: The count starts with NOTIF_SESSION_INIT
    Given a session is established
    When the first request of the harness has a Sequence Number that is off by 1
    Then the device reports RESPONSE 9 under Transaction Number 0, and releases the connection

  @id:joined @SS137-5.3.2.2 @reading:framing
  Scenario: Two messages may come in one TLS record
    Given a TLS connection is established
    When the harness sends its NOTIF_SESSION_INIT and a request in one TLS record
    Then the device accepts the request

  @id:second-init @SS137-5.4.1.12 @reading:odd-numbers
  Scenario: A second NOTIF_SESSION_INIT is not answered in kind
    Given a session is established
    When the harness sends a second NOTIF_SESSION_INIT
    Then the device has sent one NOTIF_SESSION_INIT
    And a valid session works afterwards

  @id:transaction-zero @SS137-5.3.3 @reading:odd-numbers
  Scenario: A request under Transaction Number 0 should be refused
    When the harness sends a doubtful CMD_ADD_KEYS with Transaction Number 0
    Then the device should refuse it, by a RESPONSE or a RESULT other than 0

  @id:repeated-number @SS137-5.3.15 @reading:odd-numbers
  Scenario: A request that repeats the last Transaction Number should get a true answer
    The CMD_ADD_KEYS is for two new keys, C and D. The device may refuse it or carry it out.

    Given the device holds keys A and B
    When the harness sends a doubtful CMD_ADD_KEYS with the Transaction Number of the last request
    Then a deletion of keys C and D should find just those that its answer said were installed

  @id:command-before-init @SS137-5.4.1.5 @reading:before-init
  Scenario: A command before NOTIF_SESSION_INIT is not carried out
    Given the device holds key A
    When the harness sends CMD_DELETE_KEYS for key A in a new connection, without NOTIF_SESSION_INIT
    Then the key database holds just key A

  @id:end @SS137-5.3.1.5
  Scenario: NOTIF_END_OF_UPDATE is a message for this device
    Given a session is established
    And a transaction has succeeded
    Then the device takes NOTIF_END_OF_UPDATE without an error report

  @id:caller-releases @SS137-5.4.3.2 @SS137-5.4.2.2 @called-kmc
  Scenario: A KMC that has been called starts nothing, and leaves the release to its caller
    Given a session is established
    And a transaction has succeeded
    Then the device keeps the connection open until the harness ends the session
