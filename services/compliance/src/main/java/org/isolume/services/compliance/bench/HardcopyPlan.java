package org.isolume.services.compliance.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.hardcopy.Densities;
import org.isolume.core.hardcopy.DensityTarget;
import org.isolume.core.hardcopy.Viewing;
import org.isolume.core.qa.JndIntervals;
import org.isolume.core.readings.DensityReader;
import org.isolume.core.report.Block;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.services.common.OutputFiles;
import org.isolume.v1.HardcopyConformance;
import org.isolume.v1.HardcopyMedium;
import org.isolume.v1.PlanHardcopyRequest;
import org.isolume.v1.PlanHardcopyResponse;

/** A printer's target densities, and with readings its table and conformance. */
final class HardcopyPlan {
  private HardcopyPlan() {}

  static PlanHardcopyResponse of(PlanHardcopyRequest request) {
    int bits = request.hasBits() ? request.getBits() : 8;
    if (bits < 8 || bits > 16) {
      throw new BadInputException("A printer has 8 to 16 bits, not " + bits + ".");
    }
    Viewing viewing = viewing(request);
    Densities printer =
        request.hasReadings()
            ? DensityReader.read(
                request.getReadings().getName(),
                request.getReadings().getContent().toByteArray(),
                bits)
            : null;
    if (printer == null && !(request.hasMinDensity() && request.hasMaxDensity())) {
      throw new BadInputException(
          "Give --min-density and --max-density, or a densitometer's --readings.");
    }
    double min =
        printer == null || request.hasMinDensity() ? request.getMinDensity() : printer.min();
    double max =
        printer == null || request.hasMaxDensity() ? request.getMaxDensity() : printer.max();
    DensityTarget target = new DensityTarget(viewing, min, max);
    int top = (1 << bits) - 1;
    PlanHardcopyResponse.Builder reply =
        PlanHardcopyResponse.newBuilder()
            .addNotes(
                "Densities from "
                    + Text.number(min)
                    + " to "
                    + Text.number(max)
                    + ", seen in "
                    + Text.number(viewing.lightLuminance())
                    + " cd/m²"
                    + (viewing.ambientLuminance() > 0
                        ? " with "
                            + Text.number(viewing.ambientLuminance())
                            + " cd/m² of room light."
                        : "."));
    IntStream.rangeClosed(0, top).forEach(p -> reply.addDensities(target.at((double) p / top)));
    List<Plot.Series> curves =
        new ArrayList<>(
            List.of(
                new Plot.Series(
                    "Target",
                    Plot.TARGET,
                    Plot.Style.DASHED,
                    IntStream.range(0, 256)
                        .mapToObj(i -> new Plot.Point(i * top / 255.0, target.at(i / 255.0)))
                        .toList())));
    List<Block> blocks = new ArrayList<>();
    if (printer != null) {
      reply.addAllTable(target.table(printer));
      if (printer.min() > min + 0.005 || printer.max() < max - 0.005) {
        reply.addNotes(
            "The printer reaches only "
                + Text.number(printer.min())
                + " to "
                + Text.number(printer.max())
                + ", so the table clips at that end.");
      }
      curves.add(
          new Plot.Series(
              "Measured",
              Plot.MEASURED,
              Plot.Style.POINTS,
              IntStream.range(0, printer.levels().length)
                  .mapToObj(i -> new Plot.Point(printer.levels()[i], printer.densities()[i]))
                  .toList()));
      if (printer.darkensWithLevel()) {
        reply.addNotes(
            "Level 0 prints lightest, where P-Value 0 is darkest. The table reverses that; measure conformance on bars printed through it.");
      } else {
        blocks.addAll(conformance(printer, viewing, target, reply));
      }
    }
    blocks.add(
        new Plot(
            "Density",
            Plot.Axis.linear("Level"),
            Plot.Axis.linear("Optical density"),
            List.of(),
            curves));
    blocks.add(new Block.Notes(reply.getNotesList()));
    return reply
        .addAllReports(
            OutputFiles.reports(
                "hardcopy",
                request.getReportFormatsList(),
                () ->
                    new Report(
                        request.getMedium() == HardcopyMedium.HARDCOPY_MEDIUM_FILM
                            ? "Film"
                            : "Paper",
                        printer == null ? "target densities" : request.getReadings().getName(),
                        blocks)))
        .build();
  }

  private static List<Block> conformance(
      Densities printer,
      Viewing viewing,
      DensityTarget target,
      PlanHardcopyResponse.Builder reply) {
    JndIntervals intervals =
        new JndIntervals(
            printer.levels(), Arrays.stream(printer.densities()).map(viewing::luminance).toArray());
    HardcopyConformance.Builder result =
        reply.getConformanceBuilder().setFitAndLum(FitAndLums.toMessage(intervals));
    for (int i = 0; i < printer.levels().length; i++) {
      double error =
          Math.abs(printer.densities()[i] - target.at(printer.levels()[i] / printer.topLevel()));
      if (error > result.getMaxDensityError()) {
        result.setMaxDensityError(error).setWorstLevel((int) printer.levels()[i]);
      }
    }
    reply.addNotes("PS3.14 sets no tolerance on LUM or on density, so this is no verdict.");
    List<Block.Fact> facts = new ArrayList<>(FitAndLums.facts(result.getFitAndLum()));
    facts.add(
        new Block.Fact(
            "Largest density error",
            Text.format("%.3f, at level %d", result.getMaxDensityError(), result.getWorstLevel())));
    return List.of(new Block.Facts(facts), intervals.plot(1));
  }

  private static Viewing viewing(PlanHardcopyRequest request) {
    return switch (request.getMedium()) {
      case HARDCOPY_MEDIUM_FILM ->
          new Viewing(
              request.hasLightLuminance() ? request.getLightLuminance() : 2000,
              request.hasAmbientLuminance() ? request.getAmbientLuminance() : 10);
      case HARDCOPY_MEDIUM_PAPER -> {
        if (request.getAmbientLuminance() != 0) {
          throw new BadInputException(
              "Paper is lit by the room, so it takes no --ambient: give the luminance of a perfect white as --light-box.");
        }
        yield new Viewing(request.hasLightLuminance() ? request.getLightLuminance() : 150, 0);
      }
      default -> throw new BadInputException("The medium is film or paper.");
    };
  }
}
