package org.isolume.gateway.dicom;

import com.google.protobuf.Timestamp;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.ViewingDisplay;
import org.isolume.v1.ViewingVerdict;

/**
 * A new presentation state that shows exactly what its original shows, and says what it was made
 * on. The private block is laid out in the conformance statement. All its values are text, so that
 * they can be read in implicit VR without a dictionary.
 */
final class AnnotatedCopy {
  private static final String CREATOR = "ISOLUME CALIBRATION STATE 1";
  private static final int GROUP = 0x0029;
  private static final int OWN_UID = 0x02;
  private static final int LABEL_LENGTH = 16;
  private static final int NUMBER_OFFSET = 100_000;

  /** What described the original's bytes, or their making, and is untrue of a copy. */
  private static final List<String> STALE =
      List.of(
          "InstanceCreationDate",
          "InstanceCreationTime",
          "InstanceCreatorUID",
          "MACParametersSequence",
          "DigitalSignaturesSequence");

  private final int block;
  private final ZoneId zone;

  private AnnotatedCopy(int block, ZoneId zone) {
    this.block = block;
    this.zone = zone;
  }

  static DicomFile of(DicomFile original, PresentationStateRecord record, ZoneId assumed) {
    DataSet copy = original.dataSet().copy();
    STALE.forEach(copy::remove);
    copy.put("SOPInstanceUID", record.getAnnotatedSopInstanceUid());
    copy.put("ContentLabel", label(copy.text("ContentLabel")));
    copy.put("InstanceNumber", String.valueOf(number(copy.text("InstanceNumber"))));
    int block = block(copy, CREATOR).or(() -> freeBlock(copy)).orElseThrow(AnnotatedCopy::full);
    IntStream.range(0, 0x100).forEach(element -> copy.remove(tag(block, element)));
    AnnotatedCopy writer = new AnnotatedCopy(block, DicomText.zone(copy).orElse(assumed));
    writer.contribution(copy.addItem("ContributingEquipmentSequence"), record);
    writer.state(copy, original.dataSet().text("SOPInstanceUID"), record);
    return new DicomFile(original.transferSyntax(), copy);
  }

  /** True of a copy itself, but not of a state that a viewer saved from one with the block left. */
  static boolean isOne(DataSet state) {
    return block(state, CREATOR)
        .map(block -> state.text(tag(block, OWN_UID)).equals(state.text("SOPInstanceUID")))
        .orElse(false);
  }

  /** A viewer lists states by their labels, so the copy's differs from the original's. */
  private static String label(String original) {
    String stem = original.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9_ ]", "_");
    String suffix = stem.endsWith("_QA") ? "_QA2" : "_QA";
    stem = stem.replaceFirst("_QA2?$", "");
    return stem.substring(0, Math.min(stem.length(), LABEL_LENGTH - suffix.length())) + suffix;
  }

  /** Originals with different numbers get copies with different numbers. */
  private static long number(String original) {
    long number = original.matches("[+-]?\\d{1,12}") ? Long.parseLong(original) : 0;
    return Math.floorMod(number + NUMBER_OFFSET, 1L << 31);
  }

  private void contribution(DataSet item, PresentationStateRecord record) {
    item.addItem("PurposeOfReferenceCodeSequence")
        .put("CodeValue", "109103")
        .put("CodingSchemeDesignator", "DCM")
        .put("CodeMeaning", "Modifying Equipment");
    String description =
        Text.format(
            "Copy of %s with the calibration state of its displays: %s. %s",
            record.getHeader().getSopInstanceUid(), name(record.getVerdict()), record.getReason());
    item.put("Manufacturer", "Isolume")
        .put("ManufacturerModelName", "Isolume DICOM gateway")
        .put("SoftwareVersions", Software.version())
        .put("ContributionDateTime", dateTime(record.getRecordTime()))
        .put("ContributionDescription", fit(description, 1024));
  }

  private void state(DataSet copy, String originalUid, PresentationStateRecord record) {
    copy.putAs(creatorTag(block), "LO", CREATOR);
    put(copy, 0x01, "UI", originalUid);
    put(copy, OWN_UID, "UI", record.getAnnotatedSopInstanceUid());
    put(copy, 0x03, "CS", name(record.getVerdict()));
    put(copy, 0x04, "ST", record.getReason());
    put(copy, 0x05, "LO", record.getWorkstationId());
    put(copy, 0x06, "LO", record.getWorkstationName());
    put(copy, 0x07, "ST", String.join(" ", record.getHeader().getNotesList()));
    put(copy, 0x08, "LO", zone.getId());
    for (ViewingDisplay display : record.getDisplaysList()) {
      display(copy.addItem(tag(block, 0x10)), display);
    }
  }

  private void display(DataSet item, ViewingDisplay display) {
    item.putAs(creatorTag(block), "LO", CREATOR);
    put(item, 0x11, "LO", display.getDisplayId());
    put(item, 0x12, "LO", display.getName());
    put(item, 0x13, "LO", display.getManufacturer());
    put(item, 0x14, "LO", display.getModel());
    put(item, 0x15, "LO", display.getSerialNumber());
    put(item, 0x16, "CS", name(display.getVerdict()));
    put(item, 0x17, "ST", display.getReason());
    put(item, 0x18, "LO", display.getPolicyId());
    put(item, 0x20, "LO", display.getCalibrationId());
    put(
        item,
        0x21,
        "DT",
        display.hasCalibrationTime() ? dateTime(display.getCalibrationTime()) : "");
    put(item, 0x22, "CS", display.getCalibrationTarget());
    put(item, 0x30, "LO", display.getResultId());
    put(item, 0x31, "DT", display.hasResultTime() ? dateTime(display.getResultTime()) : "");
    put(item, 0x32, display.hasMinLuminance(), display.getMinLuminance());
    put(item, 0x33, display.hasMaxLuminance(), display.getMaxLuminance());
    put(item, 0x34, display.hasReflectedLuminance(), display.getReflectedLuminance());
    put(item, 0x35, display.hasIlluminanceLux(), display.getIlluminanceLux());
    put(item, 0x36, "CS", display.getEmulated() ? "YES" : "NO");
  }

  private void put(DataSet into, int element, String vr, String value) {
    if (!value.isEmpty()) {
      into.putAs(tag(block, element), vr, fit(value, vr.equals("ST") ? 1024 : 64));
    }
  }

  private void put(DataSet into, int element, boolean known, double value) {
    if (known) {
      into.putNumbersAs(tag(block, element), "DS", value);
    }
  }

  /** ASCII is valid in whichever character set the original has, and that must stay. */
  private static String fit(String text, int maxBytes) {
    return DicomText.fit(DicomText.ascii(text), maxBytes);
  }

  /** In the zone of the instance's own times: dcmpschk takes a suffix of +0000 for an error. */
  private String dateTime(Timestamp time) {
    return DicomText.localDateTime(time, zone);
  }

  private static Optional<Integer> block(DataSet state, String creator) {
    return blocks().filter(at -> state.text(creatorTag(at)).equals(creator)).boxed().findFirst();
  }

  /** Elements that have lost their creator keep their block too. */
  private static Optional<Integer> freeBlock(DataSet state) {
    List<String> names = state.names();
    return blocks()
        .filter(at -> !names.contains(creatorTag(at)))
        .filter(at -> names.stream().noneMatch(name -> name.startsWith(tag(at, 0).substring(0, 6))))
        .boxed()
        .findFirst();
  }

  private static IntStream blocks() {
    return IntStream.range(0x10, 0x100);
  }

  private static BadInputException full() {
    return new BadInputException("Every private block of group 0029 is taken.");
  }

  private static String creatorTag(int block) {
    return tag(0, block);
  }

  private static String tag(int block, int element) {
    return Text.format("%04X%02X%02X", GROUP, block, element);
  }

  private static String name(ViewingVerdict verdict) {
    return verdict.name().replace("VIEWING_VERDICT_", "");
  }
}
