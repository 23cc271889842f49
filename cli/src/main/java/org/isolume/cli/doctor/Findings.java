package org.isolume.cli.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.v1.DoctorReport;
import org.isolume.v1.DoctorReport.Health;

/** What the doctor has found so far. */
final class Findings {
  private final DoctorReport.Builder report =
      DoctorReport.newBuilder()
          .setSystem(
              Text.format(
                  "Isolume %s, Java %s, %s %s (%s)",
                  Software.version(),
                  System.getProperty("java.version"),
                  System.getProperty("os.name"),
                  System.getProperty("os.version"),
                  System.getProperty("os.arch")));
  private final List<String> monitorExchange = new ArrayList<>();

  void add(String part, Health health, String detail) {
    report.addFindingsBuilder().setPart(part).setHealth(health).setDetail(detail);
  }

  void addMonitorExchange(List<String> lines) {
    monitorExchange.addAll(lines);
  }

  boolean anyBroken() {
    return report.getFindingsList().stream().anyMatch(each -> each.getHealth() == Health.BROKEN);
  }

  DoctorReport toMessage() {
    return report.build();
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>(List.of(report.getSystem(), ""));
    for (DoctorReport.Finding finding : report.getFindingsList()) {
      String health = finding.getHealth().name().replace('_', ' ');
      lines.add(
          Text.format(
              "%-10s %s: %s",
              finding.getHealth() == Health.BROKEN ? health : health.toLowerCase(Locale.ROOT),
              finding.getPart(),
              finding.getDetail()));
    }
    return lines;
  }

  /** The findings, and what passed by DDC/CI. */
  List<String> forBugReport() {
    return Stream.concat(lines().stream(), monitorExchange.stream()).toList();
  }
}
