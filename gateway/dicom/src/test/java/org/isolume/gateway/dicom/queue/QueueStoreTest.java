package org.isolume.gateway.dicom.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isolume.testing.Eventually;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueueStoreTest {
  private final List<String> delivered = new CopyOnWriteArrayList<>();
  private final Set<String> unwanted = ConcurrentHashMap.newKeySet();
  private volatile boolean away;

  private final Forwarder forwarder =
      new Forwarder() {
        @Override
        public String address() {
          return "the archive";
        }

        @Override
        public String orderKey(Path file) throws IOException {
          return Files.readString(file).replaceFirst(" .*", "");
        }

        @Override
        public void deliver(Path file) throws IOException {
          String content = Files.readString(file);
          if (away) {
            throw new Unreachable("Nobody answers.");
          }
          if (unwanted.contains(content)) {
            throw new Refused("It said no", "not this one", Refused.Kind.UNKNOWN);
          }
          delivered.add(content);
        }
      };

  @Test
  void whatWasCommittedOutlivesTheProcessAndADraftDoesNot(@TempDir Path folder) throws IOException {
    try (QueueStore spool = QueueStore.open(folder)) {
      commit(spool, "first", "second");
      Files.writeString(folder.resolve("0/incoming/9.part"), "half of one");
    }
    try (QueueStore spool = QueueStore.open(folder)) {
      commit(spool, "third");
      assertThat(folder.resolve("0/incoming")).isEmptyDirectory();
      deliver(spool, () -> assertThat(folder.resolve("0/queues/pacs")).isEmptyDirectory());
    }
    assertThat(delivered).containsExactly("first", "second", "third");
  }

  @Test
  void anEntryThatWasNotConfirmedIsDeliveredOnlyIfItIsWhole(@TempDir Path folder)
      throws IOException {
    try (QueueStore spool = QueueStore.open(folder)) {
      for (String content : List.of("whole", "holed")) {
        try (Draft draft = spool.draft()) {
          draft.write(content.getBytes(UTF_8), content.length());
          spool.queue("pacs").new Pending(draft.checksum()).link(draft.path());
          Files.writeString(draft.path(), content.replace("led", "\0\0\0"));
        }
      }
    }
    try (QueueStore spool = QueueStore.open(folder)) {
      deliver(spool, () -> assertThat(folder.resolve("0/queues/pacs")).isEmptyDirectory());
    }
    assertThat(delivered).containsExactly("whole");
  }

  @Test
  void aRefusedFileIsKeptAndHoldsUpNoOther(@TempDir Path folder) throws IOException {
    unwanted.add("odd");
    try (QueueStore spool = QueueStore.open(folder)) {
      commit(spool, "odd", "plain");
      DiskQueue queue = spool.queue("pacs");
      deliver(spool, () -> assertThat(delivered).containsExactly("plain"));
      assertThat(queue.state().waiting()).isOne();
      assertThat(queue.state().problem()).endsWith("It said no (not this one)");

      unwanted.clear();
      queue.retryNow();
      deliver(spool, () -> assertThat(queue.state().waiting()).isZero());
      assertThat(delivered).containsExactly("plain", "odd");
      assertThat(queue.state().problem()).isEmpty();
    }
  }

  @Test
  void aRetryNeverFollowsALaterFileWithItsKey(@TempDir Path folder) throws IOException {
    unwanted.add("scan old");
    try (QueueStore spool = QueueStore.open(folder)) {
      commit(spool, "scan old", "scan newer", "scan newest", "other");
      DiskQueue queue = spool.queue("pacs");
      deliver(spool, () -> assertThat(delivered).contains("other"));
      assertThat(delivered).containsExactly("other");
      unwanted.clear();
      deliver(spool, () -> assertThat(queue.state().waiting()).isZero());
      assertThat(delivered).containsExactly("other", "scan old", "scan newer", "scan newest");
    }
  }

  @Test
  void aPassingRefusalNeverMakesAFileUndeliverable(@TempDir Path folder) throws IOException {
    try (QueueStore spool = QueueStore.open(folder)) {
      commit(spool, "full disk", "odd");
      DiskQueue queue = spool.queue("pacs");
      List<Long> ids = queue.ids();
      for (int i = 0; i < 10; i++) {
        queue.refused(
            ids.get(0), "", new Forwarder.Refused("A700", "", Forwarder.Refused.Kind.PASSING));
        queue.refused(
            ids.get(1), "", new Forwarder.Refused("0110", "", Forwarder.Refused.Kind.UNKNOWN));
        queue.retryNow();
      }
      assertThat(queue.undeliverable())
          .extracting(DiskQueue.Undeliverable::id)
          .containsExactly(ids.get(1));
    }
  }

  @Test
  void anOutageKeepsTheOrderAndEndsByItself(@TempDir Path folder) throws IOException {
    away = true;
    try (QueueStore spool = QueueStore.open(folder)) {
      commit(spool, "first", "second");
      DiskQueue queue = spool.queue("pacs");
      deliver(spool, () -> assertThat(queue.state().problem()).isEqualTo("Nobody answers."));
      away = false;
      deliver(spool, () -> assertThat(delivered).containsExactly("first", "second"));
    }
  }

  @Test
  void aGatewayTakesOverOnlyFromOneThatHasGone(@TempDir Path folder) throws IOException {
    try (QueueStore survivor = QueueStore.open(folder)) {
      try (QueueStore other = QueueStore.open(folder)) {
        commit(other, "first", "second");
        assertThat(survivor.adoptOrphans()).isZero();
      }
      assertThat(survivor.adoptOrphans()).isEqualTo(2);
      assertThat(folder.resolve("1/queues/pacs")).isEmptyDirectory();
      deliver(survivor, () -> assertThat(delivered).containsExactly("first", "second"));
    }
  }

  private static void commit(QueueStore spool, String... contents) throws IOException {
    for (String content : contents) {
      spool.commit(content.getBytes(UTF_8), List.of("pacs"));
    }
  }

  private void deliver(QueueStore spool, Runnable until) throws IOException {
    QueueWorker worker = new QueueWorker("pacs", spool.queue("pacs"), forwarder);
    try (worker) {
      Eventually.holds(until);
    }
  }
}
