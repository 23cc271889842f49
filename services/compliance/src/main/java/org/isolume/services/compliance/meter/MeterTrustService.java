package org.isolume.services.compliance.meter;

import io.grpc.stub.StreamObserver;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.meter.Agreement;
import org.isolume.core.meter.LuminanceCorrection;
import org.isolume.core.meter.MeterGrays;
import org.isolume.core.meter.MeterPlots;
import org.isolume.core.meter.SensorCorrection;
import org.isolume.core.meter.Uncertainty;
import org.isolume.core.qa.GrayResponse;
import org.isolume.services.common.Calls;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.OutputFiles;
import org.isolume.services.common.StoredMeter;
import org.isolume.v1.CompareMetersRequest;
import org.isolume.v1.CompareMetersResponse;
import org.isolume.v1.DeriveCorrectionRequest;
import org.isolume.v1.DeriveCorrectionResponse;
import org.isolume.v1.MeterAgreement;
import org.isolume.v1.MeterCorrection;
import org.isolume.v1.MeterLevel;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.MeterTrustGrpc;
import org.isolume.v1.MeterUncertainty;
import org.isolume.v1.ReadingsInput;

/**
 * The MeterTrust gRPC service, which compares meters and derives the correction from a sensor to a
 * reference.
 */
public final class MeterTrustService extends MeterTrustGrpc.MeterTrustImplBase {
  private static final int MAX_METERS = 8;
  private static final int MIN_GRAYS = 5;
  private static final int FORMAT_VERSION = 1;

  @Override
  public void compareMeters(
      CompareMetersRequest request, StreamObserver<CompareMetersResponse> observer) {
    Calls.unary(observer, () -> compare(request));
  }

  @Override
  public void deriveCorrection(
      DeriveCorrectionRequest request, StreamObserver<DeriveCorrectionResponse> observer) {
    Calls.unary(observer, () -> derive(request));
  }

  private static CompareMetersResponse compare(CompareMetersRequest request) {
    List<ReadingsInput> inputs = new ArrayList<>(request.getMetersList());
    if (request.hasReference()) {
      inputs.add(request.getReference());
    }
    if (inputs.size() < 2 || inputs.size() > MAX_METERS) {
      throw new BadInputException(
          "A comparison takes the readings of 2 to "
              + MAX_METERS
              + " meters, not "
              + inputs.size()
              + ".");
    }
    List<Measurements> read = inputs.stream().map(MeasurementMessages::read).toList();
    List<MeterGrays> meters = MeterGrays.inCommon(read, MIN_GRAYS);
    MeterGrays reference =
        request.hasReference() ? meters.get(meters.size() - 1) : MeterGrays.meanOf(meters);
    CompareMetersResponse.Builder reply =
        CompareMetersResponse.newBuilder()
            .setReference(reference.name())
            .addAllMeters(meters.stream().map(meter -> agreement(meter, reference)).toList())
            .addAllNotes(notes(read, meters))
            .setSoftwareVersion(Software.version());
    if (!request.hasReference()) {
      reply.addNotes(
          "No meter is the reference, so an error that all of them share does not show.");
    }
    CompareMetersResponse result = reply.build();
    return reply
        .addAllReports(
            OutputFiles.reports(
                "meters",
                request.getReportFormatsList(),
                () -> MeterReports.of(result, MeterPlots.of(meters, reference))))
        .build();
  }

  private static DeriveCorrectionResponse derive(DeriveCorrectionRequest request) {
    Measurements sensor =
        MeasurementMessages.read(request.getSensor().toBuilder().clearMeter().build());
    Measurements reference = MeasurementMessages.read(request.getReference());
    Uncertainty ofReference =
        StoredMeter.uncertainty(StoredMeter.identity(request.getReference()).getUncertainty());
    SensorCorrection derived = SensorCorrection.derive(sensor, reference, ofReference);
    DeriveCorrectionResponse.Builder reply =
        DeriveCorrectionResponse.newBuilder()
            .setRecord(record(request, derived, ofReference.scale() > 0))
            .setBefore(agreement(derived.before(), derived.reference()))
            .setAfter(agreement(derived.after(), derived.reference()))
            .setMaxLeftOutDifferencePercent(100 * derived.maxLeftOutDifference())
            .addAllNotes(notes(List.of(sensor, reference), List.of(derived.before())))
            .addNotes("The correction is for luminance alone, and for this sensor on this display.")
            .setSoftwareVersion(Software.version());
    StoredMeter.corrections(request.getSensor())
        .ifPresent(reply.getRecordBuilder().getCorrectionBuilder()::setFollows);
    if (ofReference.scale() == 0) {
      reply.addNotes(
          "The reference's own uncertainty was not given (--meter-uncertainty), so the sensor's is only relative to it.");
    }
    DeriveCorrectionResponse result = reply.build();
    return reply
        .addAllReports(
            OutputFiles.reports(
                "correction",
                request.getReportFormatsList(),
                () ->
                    MeterReports.of(
                        result,
                        MeterPlots.of(
                            List.of(derived.before(), derived.after(), derived.reference()),
                            derived.reference()))))
        .build();
  }

  private static MeterRecord record(
      DeriveCorrectionRequest request, SensorCorrection derived, boolean traceable) {
    DoubleSummaryStatistics range =
        Arrays.stream(derived.reference().luminances()).summaryStatistics();
    LuminanceCorrection correction = derived.correction();
    Uncertainty remaining = derived.uncertainty();
    return MeterRecord.newBuilder()
        .setFormatVersion(FORMAT_VERSION)
        .setName(request.getName())
        .setSerialNumber(request.getSerialNumber())
        .setCorrection(
            MeterCorrection.newBuilder()
                .setGain(correction.gain())
                .setOffset(correction.offset())
                .setExponent(correction.exponent())
                .setDescription(
                    Text.format(
                        "the comparison of %s with %s%s (gain %.4f, offset %.4f cd/m², exponent %.4f; %s to %s cd/m²)",
                        LocalDate.now(ZoneOffset.UTC),
                        derived.reference().name(),
                        traceable ? "" : ", which is taken as exact",
                        correction.gain(),
                        correction.offset(),
                        correction.exponent(),
                        Text.number(range.getMin()),
                        Text.number(range.getMax()))))
        .setUncertainty(
            MeterUncertainty.newBuilder()
                .setScalePercent(100 * remaining.scale())
                .setLinearityPercent(100 * remaining.linearity())
                .setZeroOffset(remaining.zero())
                .setRepeatabilityPercent(100 * remaining.repeatability())
                .setDarkNoise(remaining.darkNoise())
                .setColorBias(remaining.colorBias())
                .setColorRepeatability(remaining.colorRepeatability()))
        .build();
  }

  private static MeterAgreement agreement(MeterGrays meter, MeterGrays reference) {
    Agreement fit = new Agreement(meter.name(), meter.luminances(), reference.luminances());
    MeterAgreement.Builder message =
        MeterAgreement.newBuilder()
            .setName(meter.name())
            .setBiasPercent(100 * fit.bias())
            .setMaxNonlinearityPercent(100 * fit.maxNonlinearity())
            .setLinearityPercent(100 * fit.linearity())
            .setZeroOffset(fit.zero());
    Optional.ofNullable(meter.repeatability())
        .ifPresent(share -> message.setRepeatabilityPercent(100 * share));
    Optional.ofNullable(meter.darkNoise()).ifPresent(message::setDarkNoise);
    GrayResponse own = meter.response();
    GrayResponse other = reference.response();
    if (own != null && other != null) {
      message
          .setMaxContrastErrorPercent(100 * own.maxContrastError())
          .setMaxContrastDifferencePercent(
              IntStream.range(0, own.steps().size())
                  .mapToDouble(
                      i ->
                          100
                              * Math.abs(
                                  own.steps().get(i).contrastError()
                                      - other.steps().get(i).contrastError()))
                  .max()
                  .orElseThrow());
    }
    for (int i = 0; i < meter.grays().size(); i++) {
      MeterGrays.Gray gray = meter.grays().get(i);
      MeterLevel.Builder level =
          message.addLevelsBuilder().setLevel(gray.level()).setLuminance(gray.luminance());
      if (Double.isFinite(meter.differenceFrom(reference, i))) {
        level.setDifferencePercent(100 * meter.differenceFrom(reference, i));
      }
      if (gray.count() > 1) {
        level.setStandardDeviation(gray.deviation());
      }
    }
    return message.build();
  }

  private static List<String> notes(List<Measurements> read, List<MeterGrays> meters) {
    List<String> notes = new ArrayList<>();
    Optional<RoomLight> light =
        read.stream().map(Measurements::roomLight).filter(Objects::nonNull).findFirst();
    if (light.isPresent()) {
      notes.add(
          "Room light of "
              + Text.number(light.get().reflectedLuminance())
              + " cd/m² was added to the contact readings.");
    } else if (read.stream().map(Measurements::geometry).distinct().count() > 1) {
      notes.add(
          "Telescopic readings hold room light and contact ones do not, and none was given. It shows here as a difference in zero.");
    }
    read.forEach(each -> each.notes().forEach(note -> notes.add(each.source() + ": " + note)));
    if (meters.stream().anyMatch(meter -> meter.repeatability() == null)) {
      notes.add("Repeatability needs each gray to be read more than once.");
    }
    return notes;
  }
}
