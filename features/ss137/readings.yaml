# Where SUBSET-137 is silent or can be read in two ways. A verdict that leans on a reading names it.
adjoining-periods:
  clauses: [SS137-4.2.3.2]
  question: Must a KMC issue a key that begins at the hour at which another ends?
  reading: >-
    Such periods do not overlap, but a KMC may have stricter rules of its own. A refusal draws a warning.
after-an-error:
  clauses: [SS137-5.3.2.6]
  question: Does a session go on after a faulty message?
  reading: >-
    It may or may not, and the message may or may not have used up a Sequence Number. Railproof tries the session,
    and starts another if it no longer works.
before-init:
  clauses: [SS137-5.3.2.6, SS137-5.4.1.8, SS137-5.4.1.9]
  question: Is a faulty message reported before the session has started?
  reading: >-
    One clause demands a report and another forbids it, so a report, silence and a release all pass. The device must
    only not go on. Where no version is shared, one that waits for its time-out before it releases draws a warning.
capacity:
  clauses: [SS137-5.3.4, SS137-5.3.4.1, SS137-5.3.8.1]
  question: How much must a key database hold?
  reading: >-
    No size is set. A message at the limit of its table must be read and answered by RESPONSE 0. RESULT 2 passes
    where the declared size has been reached, or none is declared. A refusal of a key with many peers draws a
    warning.
checksum-field:
  clauses: [SS137-5.3.17]
  question: Where do the 16 octets of MD4 stand in a field of 20?
  reading: >-
    At either end, whatever the other four are. A field of just 16 octets draws a warning. A KMC has to recognise
    the right checksum at one end or the other.
faulty-reply:
  clauses: [SS137-5.3.2.6, SS137-5.4.2.1]
  question: Does a KMC report a faulty reply?
  reading: >-
    One clause has everyone report errors, and another lets a KMC send an entity no NOTIF_RESPONSE. A report passes,
    and its absence draws a warning.
foreign-key:
  clauses: [SS137-4.2.4.12]
  question: With which code is a key of another issuer refused?
  reading: >-
    With any RESPONSE or RESULT but 0.
framing:
  clauses: [SS137-5.3.2.2]
  question: May a TLS record hold a part of a message, or several messages?
  reading: >-
    Yes. TLS carries a stream, and only Message Length says where a message ends.
further-peers:
  clauses: [SS137-5.2.2.2]
  question: May a key have peers that the operator has not named?
  reading: >-
    A KMC may have rules of its own for sharing a key, which Railproof cannot know. Such a peer draws a warning.
list-of-versions:
  clauses: [SS137-5.3.13, SS137-5.4.1.7]
  question: May NOTIF_SESSION_INIT list more than one version?
  reading: >-
    N-VERSION is fixed at 1, and yet the highest common version is to be chosen. A device may refuse a longer list
    or go on in version 2, and its own list may be longer.
new-key-for-an-update:
  clauses: [SS137-5.2.5.2, SS137-5.2.6.2]
  question: May a KMC meet an order for a new period or new entities without the update command?
  reading: >-
    The command is due when a key entry is changed, so a KMC fails if it deletes a key and adds it again under the
    same identifier. One that issues a new key changes no entry. It has not shown the command, and draws a warning.
odd-numbers:
  clauses: [SS137-5.3.3, SS137-5.3.15, SS137-5.4.1.12, SS137-5.4.2.5]
  question: What is done with a request under Transaction Number 0 or a repeated one, a second NOTIF_SESSION_INIT, or an APP-TIME-OUT of 255 from both sides?
  reading: >-
    The standard binds only the sender, so nothing fails. A request under number 0 that is carried out draws a
    warning. So does an untrue answer to one under a repeated number.
one-database:
  clauses: [SS137-5.2.7.4, SS137-5.2.3.3]
  question: Are keys that came off-line part of the on-line key database?
  reading: >-
    Yes. Figure 1 shows one database behind both interfaces.
peer-order:
  clauses: [SS137-5.6.1.6]
  question: In which order are the peers of a key hashed?
  reading: >-
    As they were sent, reversed, or sorted either way. Where the first session shows yet another order, a mismatch
    for a key with several peers draws a warning.
recovery:
  clauses: [SS137-4.2.4.14]
  question: Must a KMC repeat a delivery that was cut short?
  reading: >-
    It recovers by the rules of its domain, which may involve an operator. A key that does not arrive draws a
    warning.
time-of-a-delivery:
  clauses: [SS137-4.2.4.7, SS137-4.2.4.8]
  question: How soon does a KMC pass on another's key?
  reading: >-
    No time is set. A key is missed only in a KMC that has passed one on promptly in the first session. With any
    other, the verdict is inconclusive.
time-of-a-report:
  clauses: [SS137-5.2.8.2, SS137-5.2.8.3, SS137-5.2.8.4]
  question: How soon is the status of a key reported?
  reading: >-
    No time is set. A report is missing only when the KMC has been told to call by the control action connect and
    still sends none. Without that action the verdict is inconclusive.
timers:
  clauses: [SS137-5.4.4.1, SS137-5.4.4.2, SS137-5.4.1.11, SS137-4.2.6.2, SS137-4.2.6.3]
  question: How exact must a timer be?
  reading: >-
    No tolerance is given. A release may come 1.5 s early, and late by 1 s and the grace time. A call of an on-board
    unit may be a minute late, and a retry that is more than a minute early draws a warning.
two-codes:
  clauses: [SS137-5.3.2.7, SS137-5.3.15]
  question: Which RESPONSE is due when a fault fits two checks?
  reading: >-
    Either. A wrong version, a reserved type, a Message Length out of range and a wrong K-LENGTH are each also a
    field outside its range. A type that is free for local use, and a Message Length whose octets never come, draw
    at most a warning.
unfinished-session:
  clauses: [SS137-4.2.6.3]
  question: Has a call failed when its session has started, and is cut before NOTIF_END_OF_UPDATE?
  reading: >-
    The clause may mean the start of a connection, or all of it. A unit that then waits for its periodic call draws a
    warning.
unknown-train:
  clauses: [SS137-5.2.9.4]
  question: May a key request be answered by RESPONSE 7?
  reading: >-
    The table of NOTIF_RESPONSE allows it, although the function demands an acknowledgement. It draws a warning.
unusable-key:
  clauses: [SS137-5.3.2.7]
  question: Must an impossible date, a KMAC of even parity or a TEXT that is not UTF-8 be refused?
  reading: >-
    Their tables give no range. A refusal by any RESPONSE or RESULT passes, and acceptance draws a warning.
