package org.isolume.services.fleet.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.internal.PublicAddress;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Alert;
import org.isolume.v1.DisplayState.Status;
import org.isolume.v1.StateReason;

/**
 * The words of a mail about alerts.
 *
 * @param id the same for the same mail in every attempt
 */
record MailText(String id, String subject, String body) {
  private static final int MAX_LISTED = 50;
  private static final List<Status> WORST_FIRST =
      List.of(Status.FAILED, Status.OVERDUE, Status.UNKNOWN, Status.MARGINAL, Status.COMPLIANT);

  /** One mail about one alert or more. */
  static MailText of(List<Alert> alerts, PublicAddress site) {
    String ids = alerts.stream().map(Alert::getId).sorted().collect(Collectors.joining());
    return new MailText(
        UUID.nameUUIDFromBytes(ids.getBytes(UTF_8)).toString(),
        subject(alerts),
        list(alerts, site));
  }

  /**
   * A paragraph for each display, worst first: what is wrong, what to do, the figures and a link.
   */
  static String list(List<Alert> alerts, PublicAddress site) {
    List<List<Alert>> displays = byDisplay(alerts);
    String listed =
        displays.stream()
            .limit(MAX_LISTED)
            .map(own -> paragraph(own, site))
            .collect(Collectors.joining("\n"));
    return displays.size() <= MAX_LISTED
        ? listed
        : listed
            + Text.format(
                "\nThe dashboard's Alerts page has these and %,d more.\n",
                displays.size() - MAX_LISTED)
            + link(site, "/alerts");
  }

  /** A line with a page's address, or nothing if the dashboard's address is not known. */
  static String link(PublicAddress site, String path) {
    return site.link(path).map(link -> link + "\n").orElse("");
  }

  private static String subject(List<Alert> alerts) {
    List<List<Alert>> displays = byDisplay(alerts);
    if (displays.size() > 1) {
      boolean queues = alerts.stream().anyMatch(alert -> alert.getDisplayId().isEmpty());
      return Text.format(
          "%,d %s need attention",
          displays.size(), queues ? "displays or DICOM queues" : "displays");
    }
    Alert worst = displays.get(0).get(0);
    return name(worst)
        + ": "
        + worst.getReason().getCode().name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private static List<List<Alert>> byDisplay(List<Alert> alerts) {
    Map<String, List<Alert>> displays =
        alerts.stream()
            .sorted(
                Comparator.comparingInt(
                        (Alert alert) -> WORST_FIRST.indexOf(alert.getReason().getStatus()))
                    .thenComparing(Alert::getPlace)
                    .thenComparing(Alert::getDisplayName))
            .collect(
                Collectors.groupingBy(
                    alert -> alert.getDisplayId() + alert.getDicomQueueId(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return List.copyOf(displays.values());
  }

  private static String paragraph(List<Alert> alerts, PublicAddress site) {
    Alert first = alerts.get(0);
    StringBuilder text = new StringBuilder(name(first));
    text.append(first.getPlace().isEmpty() ? "" : " (" + first.getPlace() + ")").append('\n');
    for (Alert alert : alerts) {
      StateReason reason = alert.getReason();
      Stream.of(
              reason.getCause() + " " + reason.getNextStep(),
              reason.getText()
                  + " Alert opened "
                  + Times.minute(Times.millis(alert.getOpenedAt()))
                  + ".")
          .filter(line -> !line.isBlank())
          .forEach(line -> text.append("  ").append(line).append('\n'));
    }
    String id = first.getDisplayId();
    String page =
        id.isEmpty() ? "/alerts" : "/displays/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");
    return text
        + site.link(page)
            .map(link -> "  " + link + "\n")
            .orElse(id.isEmpty() ? "" : "  ID: " + id + "\n");
  }

  private static String name(Alert alert) {
    return alert.getDisplayName() + (alert.getEmulated() ? " (emulated)" : "");
  }
}
