@ss137ext @receiver @id:receiving
Feature: A KMC reads a key request

  A KMC that works by itself is judged by the peers and the dates of the keys that it then delivers. Any other is
  judged by what it shows its operator. [HEX 1] and [DEC 1] stand for the first of the trackside entities that the
  target file declares, and ¦ stands for the separator where a table cannot hold it.

  @id:example @SS137EXT-3.2.1.5 @SS137EXT-3.3.1.3
  Scenario: A request in the shape of the guideline's example
    When the harness requests keys with the TEXT "SS137EXT|NAME:Testtrain|TRK-DEC:[DEC 1]|TRK-HEX:[HEX 2]|TRK-HEX:[HEX 3]|START:00050931|END:23311231|TXT:Thanks!"
    Then the KMC understands: trackside 1, 2 and 3; from 2031-09-05T00:00Z; until 2031-12-31T23:00Z

  @id:subfields @SS137EXT-3.2.1.4
  Scenario Outline: <subfields>
    When the harness requests keys with the TEXT "SS137EXT¦<subfields>"
    Then the KMC understands: <meaning>

    Examples:
      | id            | subfields                                                           | meaning                                    |
      | hexadecimal   | TRK-HEX:[HEX 2]¦START:00010131¦END:00010132                         | trackside 2                                |
      | decimal       | TRK-DEC:[DEC 3]¦START:00010131¦END:00010132                         | trackside 3                                |
      | all           | TRK:ALL¦START:00010131¦END:00010132                                 | trackside all                              |
      | repeats       | TRK-HEX:[HEX 1]¦TRK-HEX:[HEX 3]¦START:00010131¦END:00010132         | trackside 1 and 3                          |
      | any-order     | END:00010132¦TRK-HEX:[HEX 1]¦START:00010131¦TRK-DEC:[DEC 2]         | trackside 1 and 2; until 2032-01-01T00:00Z |
      | same-twice    | TRK-HEX:[HEX 1]¦TRK-DEC:[DEC 1]¦START:00010131¦END:00010132         | trackside 1                                |
      | colon-in-text | TXT:see TRK-HEX:[HEX 2]¦TRK-HEX:[HEX 1]¦START:00010131¦END:00010132 | trackside 1                                |

    @reading:dates
    Examples:
      | id          | subfields                                                  | meaning                                         |
      | dates       | TRK-HEX:[HEX 1]¦START:04030231¦END:17251132                | from 2031-02-03T04:00Z; until 2032-11-25T17:00Z |
      | first-start | TRK-HEX:[HEX 1]¦START:00010231¦START:00010131¦END:00010132 | from 2031-02-01T00:00Z                          |
      | first-end   | TRK-HEX:[HEX 1]¦START:00010131¦END:00010132¦END:00010133   | until 2032-01-01T00:00Z                         |

    @reading:list-and-all
    Examples:
      | id         | subfields                                           | meaning                       |
      | all-first  | TRK:ALL¦TRK-HEX:[HEX 1]¦START:00010131¦END:00010132 | trackside all                 |
      | list-first | TRK-HEX:[HEX 1]¦TRK:ALL¦START:00010131¦END:00010132 | trackside 1, or trackside all |

  @id:unknown @SS137EXT-3.2.1.8
  Scenario Outline: The unknown subfield <subfield> is ignored
    When the harness requests keys with the TEXT "SS137EXT|<subfield>|TRK-HEX:[HEX 1]|START:00010131|END:00010132"
    Then the KMC understands: trackside 1; from 2031-01-01T00:00Z; until 2032-01-01T00:00Z

    Examples:
      | id         | subfield              |
      | with-value | DEPOT:North           |
      | bare       | URGENT                |
      | near-miss  | END-OF-LEASE:00010139 |

  @id:reasons @SS137EXT-A.1.1.1
  Scenario Outline: The format holds for REASON <reason>
    Given the harness requests keys with the TEXT "SS137EXT|TRK-HEX:[HEX 2]|START:00010130|END:00010131"
    When the harness requests keys for REASON <reason>, with the TEXT "SS137EXT|TRK-HEX:[HEX 2]|START:00010131|END:00010132"
    Then the KMC understands: trackside 2; from 2031-01-01T00:00Z; until 2032-01-01T00:00Z

    Examples:
      | id          | reason |
      | new-train   | 0      |
      | other-area  | 1      |
      | near-expiry | 3      |

  @id:shorter-permission @SS137EXT-A.1.1.1 @key-request
  Scenario: For REASON 2, the TEXT stands behind a VALID-PERIOD
    Given the harness requests keys with the TEXT "SS137EXT|TRK-HEX:[HEX 1]|START:00010131|END:00010133"
    And the KMC has understood: trackside 1
    When the harness asks, for REASON 2, that they end at 2032-01-01T00:00Z, with the TEXT "SS137EXT|TRK-HEX:[HEX 1]|NAME:Sold"
    Then the KMC shows: trackside 1; name Sold

  @id:shortens @SS137EXT-A.1.1.1 @automatic @reading:shorter-permission
  Scenario: For REASON 2, a KMC that works by itself should end the key as it is asked
    Given the harness requests keys with the TEXT "SS137EXT|TRK-HEX:[HEX 1]|START:00010131|END:00010133"
    And the KMC has understood: trackside 1; until 2033-01-01T00:00Z
    Then a request for REASON 2 with the TEXT "SS137EXT|TRK-HEX:[HEX 1]" should make its key end at 2032-03-04T05:00Z, or go

  @id:longest @SS137EXT-A.1.1.1
  Scenario Outline: A TEXT of 1000 octets in characters of <octets> is read to its end
    When the harness requests keys with the TEXT "SS137EXT|START:00010131|END:00010132|TXT:…|TRK-HEX:[HEX 3]", where … is "<character>" up to the limit of 1000 octets
    Then the KMC understands: trackside 3; from 2031-01-01T00:00Z; until 2032-01-01T00:00Z

    Examples:
      | id   | octets | character |
      | two  | two    | é         |
      | four | four   | 🚆         |

  @id:texts @SS137EXT-3.2.1.4 @key-request
  Scenario Outline: <subfields> is shown as it was sent
    When the harness requests keys with the TEXT "SS137EXT¦TRK-HEX:[HEX 1]¦<subfields>"
    Then the KMC shows: <meaning>

    Examples:
      | id         | subfields                        | meaning                          |
      | name       | NAME:Zürich Łódź 1               | name Zürich Łódź 1               |
      | evn        | EVN:91 84 1186 001-0             | evn 91 84 1186 001-0             |
      | ru         | RU:Example Rail                  | ru Example Rail                  |
      | contact    | CONTACT:mailto:keys@rail.example | contact mailto:keys@rail.example |
      | txt        | TXT:Due at 08:30                 | txt Due at 08:30                 |
      | resend     | RESEND                           | resend                           |
      | first-name | NAME:First¦NAME:Second           | name First                       |

  @id:resend @SS137EXT-3.2.1.4 @automatic @reading:resend
  Scenario: RESEND should bring the keys again
    Given the harness requests keys with the TEXT "SS137EXT|TRK-HEX:[HEX 1]|START:00010131|END:00010132"
    And the KMC has understood: trackside 1
    When the harness requests keys with the TEXT "SS137EXT|RESEND"
    Then the KMC should send the keys again
