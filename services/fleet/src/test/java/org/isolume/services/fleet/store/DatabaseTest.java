package org.isolume.services.fleet.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.TestDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DatabaseTest {
  @ParameterizedTest
  @EnumSource(TestDatabase.class)
  void aTransactionIsKeptWholeOrNotAtAll(TestDatabase kind, @TempDir Path folder) {
    DatabaseSettings settings = kind.create(folder);
    try (Database database = Database.open(settings, Clock.systemUTC())) {
      database.change(sql -> sql.put("journal", "kept", "last_sequence", 1));
      assertThatThrownBy(
              () ->
                  database.change(
                      sql -> {
                        sql.put("journal", "kept", "last_sequence", 2);
                        sql.put("journal", "x".repeat(200), "last_sequence", 2);
                      }))
          .isInstanceOf(BadInputException.class);
    }
    try (Database database = Database.open(settings, Clock.systemUTC())) {
      long kept =
          database.read(
              sql ->
                  sql.number(
                      "select sum(last_sequence) from journal where id = any(?)",
                      List.of("kept", "other")));
      assertThat(kept).isEqualTo(1);
    }
  }

  @Test
  void replicasThatStartTogetherMigrateOnce(@TempDir Path folder) {
    DatabaseSettings settings = TestDatabase.POSTGRESQL.create(folder);
    List<CompletableFuture<Database>> starting =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> Database.open(settings, Clock.systemUTC()),
                        work -> new Thread(work).start()))
            .toList();
    for (CompletableFuture<Database> replica : starting) {
      try (Database database = replica.join()) {
        long times =
            database.read(
                sql ->
                    sql.number("select count(*) from flyway_schema_history where version = '1'"));
        assertThat(times).isEqualTo(1);
      }
    }
  }

  @Test
  void anEmbeddedWriteIsInTheFileWhenItReturns(@TempDir Path folder, @TempDir Path copy)
      throws IOException {
    try (Database database = TestDatabase.H2.open(folder)) {
      database.change(sql -> sql.put("journal", "kept", "last_sequence", 7));
      Files.copy(folder.resolve("fleet.mv.db"), copy.resolve("fleet.mv.db"));
    }
    try (Database afterKill = TestDatabase.H2.open(copy)) {
      long kept = afterKill.read(sql -> sql.number("select last_sequence from journal"));
      assertThat(kept).isEqualTo(7);
    }
  }
}
