package org.isolume.benchmarks.fleet;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.v1.Role;

/** Times questions over HTTP through the gateway, one after another, as a viewer. */
final class StateLookups {
  private final FleetCluster cluster;
  private final String token;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).executor(Runnable::run).build();
  private final Random random = new Random(2);

  StateLookups(FleetCluster cluster) {
    this.cluster = cluster;
    token = cluster.token(Role.ROLE_VIEWER);
  }

  /** A state now, and at a past moment in the weeks that have runs. */
  void measureStates(int displays, int runs, int samples, FigureGroup figures) {
    Supplier<String> state =
        () -> "/api/v1/displays/" + Seeder.displayId(random.nextInt(displays)) + "/state";
    Supplier<Instant> past = () -> Instant.now().minus(Duration.ofDays(random.nextInt(7 * runs)));
    time("state", state, "mayRead", samples, figures);
    time(
        "workstationState",
        () ->
            "/api/v1/state?use=diagnostic&workstationId="
                + Seeder.workstationId(random.nextInt(displays / 2)),
        "mayRead",
        samples,
        figures);
    time("pastState", () -> state.get() + "?at=" + past.get(), "mayRead", samples, figures);
  }

  void measureLists(int displays, int samples, FigureGroup figures) {
    time("overview", () -> "/api/v1/displays", "counts", samples / 10, figures);
    time(
        "search",
        () -> "/api/v1/displays?query=room+" + random.nextInt(displays / 10),
        "counts",
        samples / 10,
        figures);
    time("dashboard", () -> "/", "Display ", samples / 10, figures);
  }

  /** Each kind of question is asked as often again beforehand, untimed. */
  private void time(
      String name, Supplier<String> path, String expected, int samples, FigureGroup figures) {
    double[] millis =
        IntStream.range(0, 2 * samples).mapToDouble(i -> millis(path.get(), expected)).toArray();
    figures.percentiles(name, Arrays.copyOfRange(millis, samples, 2 * samples));
  }

  private double millis(String path, String expected) {
    HttpRequest request =
        HttpRequest.newBuilder(cluster.http(path))
            .header("Authorization", "Bearer " + token)
            .build();
    try {
      long start = System.nanoTime();
      HttpResponse<String> reply = http.send(request, HttpResponse.BodyHandlers.ofString());
      double millis = (System.nanoTime() - start) / 1e6;
      if (reply.statusCode() != 200 || !reply.body().contains(expected)) {
        throw new IllegalStateException(
            path + " gave " + reply.statusCode() + ": " + Text.quote(reply.body()));
      }
      return millis;
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
