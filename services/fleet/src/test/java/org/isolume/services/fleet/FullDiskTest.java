package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.assertRefused;
import static org.isolume.services.fleet.TestFleet.gamma;
import static org.isolume.services.fleet.TestFleet.gsdf;

import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.h2.store.fs.FileBaseDefault;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.testing.Eventually;
import org.isolume.testing.Postgres;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A full disk is named, loses nothing that was acknowledged, and is recovered from. */
public class FullDiskTest {
  private static volatile boolean full;

  /** An H2 file system whose writes fail as those of a full disk do, after a part is written. */
  public static final class FillingDisk extends FilePathWrapper {
    @Override
    public String getScheme() {
      return "filling";
    }

    @Override
    public FileChannel open(String mode) throws IOException {
      FileChannel file = getBase().open(mode);
      return new FileBaseDefault() {
        @Override
        public synchronized int read(ByteBuffer into, long position) throws IOException {
          return file.read(into, position);
        }

        @Override
        public synchronized int write(ByteBuffer from, long position) throws IOException {
          if (full) {
            file.write(from.limit(from.position() + from.remaining() / 2), position);
            throw new IOException("No space left on device");
          }
          return file.write(from, position);
        }

        @Override
        public long size() throws IOException {
          return file.size();
        }

        @Override
        public FileLock tryLock(long position, long size, boolean shared) throws IOException {
          return file.tryLock(position, size, shared);
        }

        @Override
        protected void implTruncate(long size) throws IOException {
          file.truncate(size);
        }

        @Override
        protected void implCloseChannel() throws IOException {
          file.close();
        }
      };
    }
  }

  @Test
  void onH2(@TempDir Path folder) {
    FilePath.register(new FillingDisk());
    DatabaseSettings real = DatabaseSettings.embedded(folder);
    try (TestFleet fleet =
        new TestFleet(
            new DatabaseSettings(
                real.url().replace("retry:", "filling:"), real.user(), real.password()))) {
      survives(fleet, filled -> full = filled);
    } finally {
      full = false;
    }
  }

  @Test
  void anH2FileThatWasOpenedWithoutItsModeGetsItBack(@TempDir Path folder) {
    DatabaseSettings real = DatabaseSettings.embedded(folder);
    try (TestFleet fleet =
        new TestFleet(
            new DatabaseSettings(
                real.url().replace(";MODE=PostgreSQL", ""), real.user(), real.password()))) {
      String id = fleet.display("reopened").getId();
      fleet.run(id, 1, gsdf(400));
      assertThat(fleet.state(id).getMayRead()).isTrue();
    }
  }

  @Test
  void onPostgresql(@TempDir Path folder) throws IOException {
    DatabaseSettings settings = TestDatabase.POSTGRESQL.create(folder);
    Path fill =
        Files.writeString(
            folder.resolve("fill.sql"),
            """
        create function full_disk() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
        create trigger full_disk before insert on history execute function full_disk();
        create trigger full_disk before insert on write_probe execute function full_disk();
        """);
    Path empty = Files.writeString(folder.resolve("empty.sql"), "drop function full_disk cascade;");
    try (TestFleet fleet = new TestFleet(settings)) {
      survives(
          fleet,
          filled ->
              Postgres.shared()
                  .client("psql", settings.url(), filled ? fill : empty, "--set=ON_ERROR_STOP=1"));
    }
  }

  private static void survives(TestFleet fleet, Consumer<Boolean> fill) {
    String id = fleet.display("on a small disk").getId();
    for (int round = 0; round < 2; round++) {
      double daysAgo = 5 - 2 * round;
      fleet.run(id, daysAgo, gsdf(400));
      fill.accept(true);

      assertRefused(
          Status.Code.UNAVAILABLE, "disk is full", () -> fleet.run(id, daysAgo - 1, gamma()));
      // Long enough for a probe, which must not pass.
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(1100));
      assertThat(fleet.central.ready()).isFalse();
      assertRefused(Status.Code.UNAVAILABLE, "disk is full", () -> fleet.display("another"));

      fill.accept(false);
      Eventually.holds(() -> assertThat(fleet.central.ready()).isTrue());
      assertThat(fleet.state(id).getLastRun().getFinishedAt()).isEqualTo(fleet.daysAgo(daysAgo));
      fleet.run(id, daysAgo - 1, gamma());
      assertThat(fleet.state(id).getMayRead()).isFalse();
      assertThat(fleet.verify("").getIntact()).isTrue();
    }
  }
}
