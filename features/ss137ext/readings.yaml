# Where the guideline is silent or can be read in two ways. A verdict that leans on a reading names it.
dates:
  clauses: [SS137EXT-3.2.1.4, SS137EXT-3.2.1.5]
  question: What do START and END hold?
  reading: >-
    The table names a whole period for each, but the example has one date of eight digits, as HH DD MM YY. Railproof
    follows the example. Where one is left out, the receiver chooses.
list-and-all:
  clauses: [SS137EXT-3.2.1.4]
  question: Do a trackside entity and a later TRK:ALL conflict?
  reading: >-
    They may be read as a conflict, in which the first wins, or as adding up. Both pass.
resend:
  clauses: [SS137EXT-3.2.1.4]
  question: What does RESEND bring?
  reading: >-
    The guideline does not say which keys, nor how soon. A KMC that works by itself and sends none draws a warning.
shorter-permission:
  clauses: [SS137EXT-A.1.1.1]
  question: Must a KMC that works by itself act on REASON 2?
  reading: >-
    It must acknowledge the request, and may leave the rest to its operator. A key that stays as it was, or gets
    another period than the one asked for, draws a warning.
unparsable:
  clauses: [SS137EXT-3.2.1.4]
  question: Does one value that cannot be read make the whole TEXT free text?
  reading: >-
    It can be read so, or as an unknown subfield that is ignored. Acting on the rest draws a warning.
