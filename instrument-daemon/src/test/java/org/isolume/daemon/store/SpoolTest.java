package org.isolume.daemon.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.v1.DaemonAgenda;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.TaskUpdate;
import org.isolume.v1.Welcome;
import org.isolume.v1.WorkstationEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
  private static final EventAck NOTHING = EventAck.getDefaultInstance();

  @TempDir Path folder;

  @Test
  void whatARestoredServerLacksIsSentAgainInItsOrderAndOnlyToItsOwnWorkstation() {
    Welcome.Builder welcome = Welcome.newBuilder().setWorkstationId("desk");
    Spool yesterday = new Spool(folder);
    yesterday.compare(welcome.build());
    yesterday.append(light(1));
    yesterday.append(light(2));
    String first = yesterday.after(NOTHING).getJournalId();
    Spool today = new Spool(folder);
    today.compare(welcome.build());
    today.append(light(3));
    assertThat(drain(today)).hasSize(3);
    today.append(light(4));

    today.deliveredJournals().forEach(id -> welcome.putStoredThrough(id, id.equals(first) ? 1 : 0));
    today.compare(welcome.build());

    assertThat(today.isFromThisStart(today.after(NOTHING).getJournalId())).isFalse();
    assertThat(drain(today)).containsExactly(2.0, 3.0, 4.0);
    today.compare(welcome.setWorkstationId("enrolled anew").build());
    assertThat(today.waiting()).isZero();
  }

  @Test
  void eventsAreSentUntilTheyAreAcknowledged() {
    Spool spool = new Spool(folder);
    IntStream.rangeClosed(1, 3).forEach(lux -> spool.append(light(lux)));
    EventBatch batch = spool.after(NOTHING);
    assertThat(spool.after(through(batch, 3)).getEventsList()).isEmpty();
    assertThat(spool.after(NOTHING)).as("on a new stream").isEqualTo(batch);
    spool.acknowledge(through(batch, 2));
    assertThat(spool.waiting()).isEqualTo(1);
    assertThat(drain(spool)).containsExactly(3.0);
  }

  @Test
  void aRestartKeepsTheOldKeysAndNeverGivesOneAgain() {
    Spool first = new Spool(folder);
    first.append(light(1));
    EventBatch before = first.after(NOTHING);
    Spool second = new Spool(folder);
    second.append(light(2));
    assertThat(second.after(NOTHING)).isEqualTo(before);
    second.acknowledge(through(before, 1));
    assertThat(second.after(NOTHING).getJournalId()).isNotEqualTo(before.getJournalId());
    assertThat(drain(second)).containsExactly(2.0);
  }

  @Test
  void aWriteCutShortAtAnyByteLosesOnlyItself() throws IOException {
    Spool spool = new Spool(folder.resolve("whole"));
    spool.append(light(1));
    Path journal = journals(folder.resolve("whole")).get(0);
    long kept = Files.size(journal);
    DaemonAgenda agenda = DaemonAgenda.newBuilder().setOpenRun(light(0)).build();
    spool.append(List.of(light(2), light(3)), agenda);
    byte[] whole = Files.readAllBytes(journal);
    for (int length = (int) kept; length <= whole.length; length++) {
      Path copy = Files.createDirectory(folder.resolve("cut" + length));
      Files.write(copy.resolve(journal.getFileName()), Arrays.copyOf(whole, length));
      Spool recovered = new Spool(copy);
      boolean complete = length == whole.length;
      assertThat(recovered.agenda().hasOpenRun()).isEqualTo(complete);
      assertThat(drain(recovered)).isEqualTo(complete ? List.of(1.0, 2.0, 3.0) : List.of(1.0));
    }
  }

  @Test
  void aDamagedRecordIsNeverSentAndDoesNotHideThoseAfterIt() throws IOException {
    Spool spool = new Spool(folder);
    spool.append(light(1));
    spool.append(light(2));
    Path journal = journals(folder).get(0);
    int endOfSecond = (int) Files.size(journal);
    spool.append(light(3));
    byte[] bytes = Files.readAllBytes(journal);
    bytes[endOfSecond - 1] ^= 1;
    Files.write(journal, bytes);
    assertThat(new Spool(folder).after(NOTHING).getEventsList())
        .extracting(event -> event.getSequence() + " " + event.getKindCase())
        .containsExactly("1 ROOM_LIGHT", "2 KIND_NOT_SET", "3 ROOM_LIGHT");
  }

  @Test
  void aLongBacklogLeavesInOrderInBoundedBatchesAndFreesTheDisk() throws IOException {
    Spool spool = new Spool(folder);
    DaemonAgenda agenda =
        DaemonAgenda.newBuilder().addEnded(TaskUpdate.newBuilder().setTaskId("t")).build();
    for (int start = 0; start < 3000; start += 100) {
      spool.append(
          IntStream.range(start, start + 100)
              .mapToObj(lux -> light(lux).setRunId("x".repeat(1000)))
              .toList(),
          agenda);
    }
    assertThat(journals(folder)).hasSize(3);
    assertThat(spool.after(NOTHING).getEventsCount()).isEqualTo(500);
    assertThat(drain(new Spool(folder)))
        .isEqualTo(IntStream.range(0, 3000).asDoubleStream().boxed().toList());
    assertThat(journals(folder)).hasSize(1);
    assertThat(new Spool(folder).agenda()).isEqualTo(agenda);
  }

  @Test
  void aRefusedEventIsKeptAndBlocksNothing() throws IOException {
    Spool spool = new Spool(folder);
    spool.append(light(41));
    EventBatch batch = spool.after(NOTHING);
    spool.acknowledge(
        through(batch, 1).toBuilder()
            .addRefused(RefusedEvent.newBuilder().setSequence(1).setReason("Too dim."))
            .build());
    assertThat(spool.waiting()).isZero();
    assertThat(Files.readString(folder.resolve("refused").resolve(batch.getJournalId() + "-1.txt")))
        .contains("Too dim.", "illuminance_lux: 41");
  }

  @Test
  void anAcknowledgementFromTheFutureDoesNotSwallowLaterEvents() {
    Spool spool = new Spool(folder);
    spool.append(light(1));
    spool.acknowledge(through(spool.after(NOTHING), 99));
    spool.append(light(2));
    assertThat(drain(spool)).containsExactly(2.0);
  }

  private static List<Double> drain(Spool spool) {
    List<Double> sent = new ArrayList<>();
    for (EventBatch batch = spool.after(NOTHING);
        batch.getEventsCount() > 0;
        batch = spool.after(NOTHING)) {
      batch.getEventsList().forEach(event -> sent.add(event.getRoomLight().getIlluminanceLux()));
      spool.acknowledge(through(batch, batch.getEvents(batch.getEventsCount() - 1).getSequence()));
    }
    return sent;
  }

  private static List<Path> journals(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static WorkstationEvent.Builder light(double lux) {
    return WorkstationEvent.newBuilder()
        .setRoomLight(RoomLightReading.newBuilder().setIlluminanceLux(lux));
  }

  private static EventAck through(EventBatch batch, long sequence) {
    return EventAck.newBuilder()
        .setJournalId(batch.getJournalId())
        .setThroughSequence(sequence)
        .build();
  }
}
