package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.camera.PatchPicture;
import org.isolume.core.camera.Photo;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Fact;
import org.isolume.core.report.Block.Row;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.v1.AssessCameraResponseOrBuilder;
import org.isolume.v1.ChartColor;
import org.isolume.v1.ChartDifference;
import org.isolume.v1.ChartErrors;
import org.isolume.v1.ChartPatch;

/** The report on a camera. */
final class CameraReport {
  private CameraReport() {}

  static Report of(
      AssessCameraResponseOrBuilder reply, Photo photo, String reference, byte[] picture) {
    List<Block> blocks = new ArrayList<>();
    if (reply.getFaultsCount() > 0) {
      blocks.add(
          new Block.Banner(
              Tone.BAD, "Too poor for a profile", String.join(" ", reply.getFaultsList())));
    }
    blocks.add(
        new Block.Banner(
            reply.getWarningsCount() > 0 ? Tone.CAUTION : Tone.PLAIN,
            Text.format(
                "Median CIEDE2000 %.1f, and %.1f corrected",
                reply.getBefore().getMedian().getCiede2000(),
                reply.getAfter().getMedian().getCiede2000()),
            "Each patch is corrected by a fit to the other patches."));
    if (reply.getWarningsCount() > 0) {
      blocks.add(new Block.Notes(reply.getWarningsList()));
    }
    blocks.add(
        new Block.Table(
            List.of("Median / mean / largest", "ΔE*ab", "CIEDE2000"),
            List.of(
                row("As photographed", reply.getBefore()),
                row("Corrected, by leave-one-out", reply.getAfter()),
                row("Corrected, on the fitted patches", reply.getFitted()),
                row("Skin patches, as photographed", reply.getSkinBefore()),
                row("Skin patches, by leave-one-out", reply.getSkinAfter()))));
    blocks.add(facts(reply, photo, reference));
    blocks.add(new Block.Picture(PatchPicture.CAPTION, picture));
    blocks.add(new Block.Heading("Patches"));
    blocks.add(
        new Plot(
            "Error of each patch",
            Plot.Axis.linear("Patch, from A1 to D6"),
            Plot.Axis.linear("CIEDE2000"),
            List.of(),
            List.of(
                series("As photographed", Plot.RED, reply.getPatchesList(), ChartPatch::getBefore),
                series("Corrected", Plot.MEASURED, reply.getPatchesList(), ChartPatch::getAfter))));
    blocks.add(
        new Block.Table(
            List.of(
                "Patch",
                "True L*a*b*",
                "Photographed",
                "ΔE*ab",
                "CIEDE2000",
                "ΔE*ab after",
                "CIEDE2000 after"),
            reply.getPatchesList().stream().map(CameraReport::row).toList()));
    return new Report("Camera colour error", "Isolume " + Software.version(), blocks);
  }

  private static Block facts(AssessCameraResponseOrBuilder reply, Photo photo, String reference) {
    IntSummaryStatistics sides =
        reply.getPatchesList().stream().mapToInt(ChartPatch::getSamplePixels).summaryStatistics();
    return new Block.Facts(
        List.of(
            new Fact(
                "Photograph",
                photo.name()
                    + (photo.profiled() ? ", through its embedded profile" : ", taken as sRGB")),
            new Fact("Reference", reference + ", compared under D65"),
            new Fact(
                "Corners",
                reply.getCornersList().stream()
                    .map(corner -> Text.format("%.0f,%.0f", corner.getX(), corner.getY()))
                    .collect(Collectors.joining(" "))),
            new Fact(
                "Samples",
                (sides.getMin() == sides.getMax() ? "" : sides.getMin() + " to ")
                    + sides.getMax()
                    + " pixels square"),
            new Fact(
                "Light",
                Text.format(
                    "changes by about %.0f%% across the chart", reply.getUnevennessPercent()))));
  }

  private static Plot.Series series(
      String label,
      int color,
      List<ChartPatch> patches,
      Function<ChartPatch, ChartDifference> error) {
    return new Plot.Series(
        label,
        color,
        Plot.Style.POINTS,
        IntStream.range(0, patches.size())
            .mapToObj(i -> new Plot.Point(i + 1, error.apply(patches.get(i)).getCiede2000()))
            .toList());
  }

  private static Row row(String name, ChartErrors errors) {
    String format = "%.1f / %.1f / %.1f";
    return Row.of(
        name,
        Text.format(
            format,
            errors.getMedian().getDeltaEAb(),
            errors.getMean().getDeltaEAb(),
            errors.getMax().getDeltaEAb()),
        Text.format(
            format,
            errors.getMedian().getCiede2000(),
            errors.getMean().getCiede2000(),
            errors.getMax().getCiede2000()));
  }

  private static Row row(ChartPatch patch) {
    return Row.of(
        patch.getName() + (patch.getClipped() ? " clipped" : ""),
        text(patch.getReference()),
        text(patch.getPhotographed()),
        Text.format("%.1f", patch.getBefore().getDeltaEAb()),
        Text.format("%.1f", patch.getBefore().getCiede2000()),
        Text.format("%.1f", patch.getAfter().getDeltaEAb()),
        Text.format("%.1f", patch.getAfter().getCiede2000()));
  }

  private static String text(ChartColor color) {
    return Text.format("%.1f, %.1f, %.1f", color.getL(), color.getA(), color.getB());
  }
}
