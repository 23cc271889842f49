package org.isolume.benchmarks.fleet;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.isolume.v1.Role;

/** Times the pages and files that a QA lead asks for, once each, over HTTP through the gateway. */
final class ReportDownloads {
  private final FleetCluster cluster;
  private final String token;
  private final LocalDate yesterday = LocalDate.now(ZoneOffset.UTC).minusDays(1);
  private final String year = "?from=" + yesterday.minusDays(364) + "&to=" + yesterday;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  ReportDownloads(FleetCluster cluster) {
    this.cluster = cluster;
    token = cluster.token(Role.ROLE_ADMINISTRATOR);
  }

  void measureSite(FigureGroup figures) {
    time("firstSiteAuditPage", "/audit-report" + year + "&site=site-0", figures);
    time("siteAuditPage", "/audit-report" + year + "&site=site-0", figures);
    time("siteAuditPdf", "/audit-report.pdf" + year + "&site=site-0", figures);
  }

  void measureFleet(FigureGroup figures) {
    time("fleetAuditPdf", "/audit-report.pdf" + year, figures);
    time("summary", "/summary", figures);
    time("summaryOfAYear", "/summary?past=yes", figures);
    time("fleetPdf", "/fleet.pdf", figures);
    time("pastFleetPdf", "/fleet.pdf?at=" + yesterday.minusDays(100), figures);
    figures.count("replicaResidentMegabytes", cluster.replicaResidentMegabytes());
  }

  byte[] get(String path) {
    HttpRequest request =
        HttpRequest.newBuilder(cluster.http(path))
            .header("Authorization", "Bearer " + token)
            .build();
    try {
      HttpResponse<byte[]> reply = http.send(request, HttpResponse.BodyHandlers.ofByteArray());
      if (reply.statusCode() != 200) {
        throw new IllegalStateException(path + " gave " + reply.statusCode());
      }
      return reply.body();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private void time(String name, String path, FigureGroup figures) {
    long start = System.nanoTime();
    int bytes = get(path).length;
    figures.number(name + "Seconds", (System.nanoTime() - start) / 1e9);
    figures.count(name + "Kilobytes", bytes / 1000);
  }
}
