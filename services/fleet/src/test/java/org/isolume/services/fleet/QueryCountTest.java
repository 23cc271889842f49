package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.gsdf;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.v1.AuditReportsGrpc;
import org.isolume.v1.CountPastStatesRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.GetAuditReportRequest;
import org.isolume.v1.ListDisplaysRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Counts the statements that H2 runs, which unlike times are the same on every machine. */
class QueryCountTest {
  private final TestFleet fleet =
      new TestFleet(
          new DatabaseSettings(
              "jdbc:h2:mem:counted;MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE", "isolume", ""));

  @AfterEach
  void close() {
    fleet.close();
  }

  @Test
  void moreRecordsCostNoMoreQueries() {
    String desk = fleet.workstation("Desk");
    List<String> pair =
        Stream.of("Left", "Right")
            .map(
                name ->
                    fleet
                        .save(FleetDisplay.newBuilder().setName(name).setWorkstationId(desk))
                        .getId())
            .toList();
    List<Runnable> calls =
        List.of(
            () -> fleet.state(pair.get(0), 1),
            () ->
                fleet
                    .client
                    .fleet()
                    .listDisplays(ListDisplaysRequest.newBuilder().setQuery("left").build()),
            () ->
                fleet
                    .client
                    .fleet()
                    .countPastStates(
                        CountPastStatesRequest.newBuilder()
                            .addAllAt(Stream.of(1, 20, 40, 60).map(fleet::daysAgo).toList())
                            .build()),
            () ->
                AuditReportsGrpc.newBlockingStub(fleet.client.channel())
                    .getAuditReport(
                        GetAuditReportRequest.newBuilder()
                            .setFirstDay("2024-10-01")
                            .setLastDay("2024-12-31")
                            .build()));
    pair.forEach(id -> Stream.of(5, 120, 130).forEach(days -> fleet.run(id, days, gsdf(400))));
    List<Long> few = calls.stream().map(this::queries).toList();

    pair.forEach(id -> IntStream.range(3, 20).forEach(week -> fleet.run(id, 4 * week, gsdf(400))));

    assertThat(calls.stream().map(this::queries)).containsExactlyElementsOf(few);
    assertThat(few.get(0)).as("a past state, with its neighbour's white and light").isLessThan(36);
    assertThat(queries(() -> fleet.state(pair.get(0)))).as("a present state").isEqualTo(1);
    assertThat(few.get(1)).as("a search").isLessThan(6);
  }

  private long queries(Runnable call) {
    call.run();
    Database database = fleet.central.database();
    database.read(sql -> sql.update("set query_statistics true"));
    call.run();
    long count =
        database.read(
            sql ->
                sql.number(
                    "select sum(execution_count) from information_schema.query_statistics where sql_statement like 'select %'"));
    database.read(sql -> sql.update("set query_statistics false"));
    return count;
  }
}
