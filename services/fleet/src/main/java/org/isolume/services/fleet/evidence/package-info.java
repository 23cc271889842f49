/**
 * What is known about a display at one moment. The package {@code state} turns it into reasons.
 *
 * <h2>The five ideas</h2>
 *
 * <ol>
 *   <li>Evidence is kept for each limit. {@code LimitEvidence} finds each limit's last
 *       measurements, and {@code VisualEvidence} does so for the tests by eye.
 *   <li>A monitor is one thing. {@code MonitorHistory} reads all chains that are or may be about
 *       it, and {@code Configuration} says which changes have ended its passes.
 *   <li>Light belongs to a desk or a room. {@code DeskLight} finds the readings that stand there.
 *   <li>Verdicts are worked out, not looked up. {@code TestJudge} has Compliance judge raw readings
 *       by the moment's policy, light and reflection coefficient. A stored result serves only as
 *       the remembered answer to the same question.
 *   <li>A workstation is judged for a use, in {@code state}, from {@code Facts.isConnected}.
 * </ol>
 *
 * <h2>Invariants</h2>
 *
 * <ul>
 *   <li>Doubt is one-sided. A record whose time, monitor or meter is in doubt can fail a limit, and
 *       cannot clear one. {@code MonitorHistory.clears} is the one place that lets a pass end a
 *       failure, and {@code RecordOrder} the one that orders records.
 *   <li>Nothing here writes, and nothing is derived at write time that a later fact could outdate.
 *       A past state is the same computation with an earlier bound.
 *   <li>Whatever a state reads must mark its row of the overview stale when it changes, since a
 *       look-up of the present answers from that row. {@code Staleness} is the mirror of {@code
 *       EvidenceReader}: add to both.
 * </ul>
 *
 * <h2>Cost and threads</h2>
 *
 * <p>A state reads the brief records of all tests of a display and its neighbours, and the readings
 * of only those that can be the last word on a limit, which is usually one. Compliance is called
 * only for a question that is new to the replica. {@code TestJudge} is shared between threads; all
 * else lives for one database call on one thread.
 *
 * <p>{@code FleetWorldTest} holds the whole to an oracle that knows monitors, rooms and people.
 */
@NullMarked
package org.isolume.services.fleet.evidence;

import org.jspecify.annotations.NullMarked;
