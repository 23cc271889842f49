package org.isolume.gateway.dashboard.report;

import com.google.protobuf.ByteString;
import com.google.protobuf.util.Timestamps;
import io.micronaut.http.HttpResponse;
import java.util.List;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.PdfReport;
import org.isolume.core.report.Report;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Facts;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;

/** The blocks that the PDF reports share. */
final class Pdf {
  private Pdf() {}

  static HttpResponse<?> download(String name, Report report) {
    return Responses.withFileName(
        Responses.bytes("application/pdf", ByteString.copyFrom(PdfReport.render(report))), name);
  }

  static Block.Tone tone(StatusStyle style) {
    return switch (style) {
      case PLAIN -> Block.Tone.PLAIN;
      case COMPLIANT -> Block.Tone.GOOD;
      case FAILED -> Block.Tone.BAD;
      case MARGINAL, OVERDUE, UNKNOWN -> Block.Tone.CAUTION;
    };
  }

  /** A page's table of labels and badges. A row takes the tone of a badge in its last cell. */
  static Block table(Table table) {
    return table.empty()
        ? new Block.Paragraph(table.whenEmpty())
        : new Block.Table(table.header(), table.rows().stream().map(Pdf::row).toList());
  }

  static Block facts(Facts facts) {
    return new Block.Facts(
        facts.facts().stream()
            .map(fact -> new Block.Fact(fact.name(), text(fact.value())))
            .toList());
  }

  /** Who made the report and when, and room for a signature. */
  static List<Block> signOff(PageRequest request) {
    return List.of(
        new Block.Heading("Sign-off"),
        new Block.Facts(
            List.of(
                new Block.Fact(
                    "Made",
                    Text.format(
                        "%s by %s, with Isolume %s. Times are in %s.",
                        request.minute(Timestamps.now()),
                        request.caller().getName(),
                        Software.version(),
                        request.zone().getId())))),
        Block.Signature.REVIEWER);
  }

  private static Block.Row row(List<Component> cells) {
    return new Block.Row(
        cells.get(cells.size() - 1) instanceof Badge badge ? tone(badge.style()) : Block.Tone.PLAIN,
        cells.stream().map(Pdf::text).toList());
  }

  private static String text(Component cell) {
    return cell instanceof Label label
        ? Labels.joined(label.text(), label.detail())
        : ((Badge) cell).text();
  }
}
