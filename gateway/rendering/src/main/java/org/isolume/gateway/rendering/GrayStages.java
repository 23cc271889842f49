package org.isolume.gateway.rendering;

import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.IntUnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;
import org.isolume.core.render.Interval;
import org.isolume.core.render.ModalityLut;
import org.isolume.core.render.Palette;
import org.isolume.core.render.Picture;
import org.isolume.core.render.PresentationLut;
import org.isolume.core.render.PresentationLut.Polarity;
import org.isolume.core.render.SampleFormat;
import org.isolume.core.render.Spreads;
import org.isolume.core.render.Voi;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.v1.VoiWindow;

/** Reads and applies the modality LUT, the VOI and then the presentation LUT or a palette. */
final class GrayStages {
  /** Their modality LUT undoes a logarithm for analysis, and is not for display (N.2.1.1). */
  private static final String X_RAY_ANGIOGRAPHY =
      "1\\.2\\.840\\.10008\\.5\\.1\\.4\\.1\\.1\\.12\\.[123]";

  static final Interval FROM_ZERO = new Interval(0, Picture.WHITE);

  /** A picture that spans less of the gray scale than this is all but flat. */
  private static final double FLAT = 0.1;

  /** A deep image with no window gets one if it uses less of its range than this. */
  private static final double LITTLE_OF_RANGE = 0.5;

  private final RenderSource renderSource;
  private final Frame frame;
  private final RenderLog renderLog;
  private final ModalityLut modality;
  private final Voi voi;

  /**
   * @param window replaces the VOI of the image and of the state
   */
  GrayStages(
      RenderSource renderSource, Frame frame, Optional<VoiWindow> window, RenderLog renderLog) {
    this.renderSource = renderSource;
    this.frame = frame;
    this.renderLog = renderLog;
    Interval stored = frame.range();
    modality = modality(stored);
    renderLog.applied("Modality LUT", modality.describe());
    Interval range = modality.range(stored);
    VoiChoices choices = new VoiChoices(voiSource(), range);
    renderLog.offer(choices.describe());
    voi =
        window
            .map(asked -> voi(asked, choices))
            .or(() -> choices.first(renderLog))
            .or(this::chosenWindow)
            .orElse(new Voi.WholeRange(range));
    renderLog.applied("VOI", voi.describe());
  }

  Picture pValues() {
    PresentationLut presentation = presentation();
    renderLog.applied("Presentation LUT", presentation.describe());
    Picture picture = presentation.apply(frame, modality, voi);
    warnIfFlat(picture);
    return picture;
  }

  /** The output of the VOI, with no presentation LUT, as blending takes it. */
  Picture valuesOfInterest() {
    return Polarity.IDENTITY.apply(frame, modality, voi);
  }

  /** Says so, and why, if the bulk of the frame's values differ but hardly do in the picture. */
  void warnIfFlat(Picture picture) {
    Interval shown = Spreads.of(picture);
    if (shown.max() - shown.min() >= FLAT * Picture.WHITE) {
      return;
    }
    Interval stored = Spreads.of(frame, padding());
    if (stored.max() == stored.min()) {
      return;
    }
    Interval values = Interval.between(modality.apply(stored.min()), modality.apply(stored.max()));
    renderLog.note(
        Text.format(
            "The picture is all but flat, with levels %.0f to %.0f of 255. The image's values lie from %s to %s, and %s. Ask for the window auto, or for another.",
            shown.min() / 257,
            shown.max() / 257,
            Text.number(values.min()),
            Text.number(values.max()),
            !(voi instanceof Voi.WholeRange)
                ? "the VOI (" + voi.describe() + ") hardly separates them"
                : renderSource.state().isPresent()
                    ? "the state has no VOI, so by PS3.4 N.2.1.3 the image's own is not used"
                    : "it gives no window"));
  }

  Picture pseudoColor(DataSet state) {
    Palette palette = LookupTableReader.palette(state, FROM_ZERO);
    renderLog.applied("Pseudo-colour palette", palette.describe());
    warnIfFlat(valuesOfInterest());
    return palette.apply(frame, modality, voi);
  }

  private ModalityLut modality(Interval stored) {
    String group = "PixelValueTransformationSequence";
    DataSet source = renderSource.stateOr(group);
    ModalityLut given = modality(source, stored);
    if (renderSource.state().isPresent()) {
      DataSet image = renderSource.group(group);
      boolean rescaled =
          image.number("RescaleSlope", 1) != 1 || image.number("RescaleIntercept", 0) != 0;
      if (!source.has("RescaleSlope")
          && !source.has("ModalityLUTSequence")
          && (rescaled || image.has("ModalityLUTSequence"))) {
        renderLog.note(
            "The state has no modality LUT, so by PS3.4 N.2.1.1 the image's own is not used.");
      }
    } else if (source.has("ModalityLUTSequence")
        && source.text("SOPClassUID").matches(X_RAY_ANGIOGRAPHY)) {
      renderLog.note("An angiogram's modality LUT is for analysis, and is not used for display.");
      return ModalityLut.IDENTITY;
    }
    return given;
  }

  private ModalityLut modality(DataSet source, Interval stored) {
    Optional<DataSet> table = source.item("ModalityLUTSequence");
    if (table.isPresent() && !table.get().has("LUTDescriptor") && !table.get().has("LUTData")) {
      renderLog.note("The item of ModalityLUTSequence is empty, and is taken to be absent.");
      table = Optional.empty();
    }
    return table
        .<ModalityLut>map(
            item -> new ModalityLut.Table(LookupTableReader.read(item, "The modality LUT", stored)))
        .orElseGet(
            () ->
                new ModalityLut.Rescale(
                    source.number("RescaleSlope", 1), source.number("RescaleIntercept", 0)));
  }

  private DataSet voiSource() {
    return renderSource.state().isPresent()
        ? renderSource.stateItems("SoftcopyVOILUTSequence").stream()
            .findFirst()
            .orElseGet(DataSet::new)
        : renderSource.group("FrameVOILUTSequence");
  }

  private Voi voi(VoiWindow asked, VoiChoices choices) {
    if (asked.getAutomatic()) {
      return windowOver(bulk());
    }
    return asked.getChoice().isEmpty()
        ? new Voi.Window(
            asked.getCenter(), asked.getWidth(), Voi.Function.named(asked.getFunction()))
        : choices.named(asked.getChoice());
  }

  /**
   * A window for an image that has none and uses little of its range. Eight bits are mostly meant
   * to be shown as they are, so those get one only if they would be all but flat.
   */
  private Optional<Voi> chosenWindow() {
    if (renderSource.state().isPresent()) {
      return Optional.empty();
    }
    Interval whole = frame.range();
    Interval bulk = bulk();
    double used = (bulk.max() - bulk.min()) / (whole.max() - whole.min());
    if (!(used > 0 && used < (frame.format().bitsStored() > Byte.SIZE ? LITTLE_OF_RANGE : FLAT))) {
      return Optional.empty();
    }
    Voi window = windowOver(bulk);
    renderLog.note(
        "The image gives no window, so one was chosen from this frame's values: "
            + window.describe()
            + ".");
    return Optional.of(window);
  }

  /** The stored values that most pixels lie between, or the extremes if most have one value. */
  private Interval bulk() {
    Interval stored = Spreads.of(frame, padding());
    return stored.max() > stored.min() ? stored : Spreads.extremes(frame);
  }

  private Voi windowOver(Interval stored) {
    Interval values = Interval.between(modality.apply(stored.min()), modality.apply(stored.max()));
    double width = values.max() - values.min();
    return new Voi.Window(
        values.min() + width / 2, width > 0 ? width : 1, Voi.Function.LINEAR_EXACT);
  }

  /** PS3.3 C.7.5.1.1.2. Implicit VR does not give the values' sign, so the pixels' own is taken. */
  private DoublePredicate padding() {
    DataSet image = renderSource.image();
    if (!image.has("PixelPaddingValue")) {
      return value -> false;
    }
    IntUnaryOperator typed =
        word -> frame.format().kind() == SampleFormat.Kind.SIGNED ? (short) word : word & 0xFFFF;
    int first = image.integer("PixelPaddingValue", 0);
    Interval range =
        Interval.between(
            typed.applyAsInt(first),
            typed.applyAsInt(image.integer("PixelPaddingRangeLimit", first)));
    return value -> value >= range.min() && value <= range.max();
  }

  /** MONOCHROME1 and INVERSE in one image say the same thing, so it is inverted once. */
  private PresentationLut presentation() {
    DataSet image = renderSource.image();
    DataSet source = renderSource.state().map(PresentationState::attributes).orElse(image);
    Optional<DataSet> table = source.item("PresentationLUTSequence");
    if (table.isPresent()) {
      return new PresentationLut.Table(
          LookupTableReader.read(table.get(), "The presentation LUT", FROM_ZERO));
    }
    String shape = source.text("PresentationLUTShape");
    boolean whiteIsLow = image.text("PhotometricInterpretation").equals("MONOCHROME1");
    if (!List.of("", "IDENTITY", "INVERSE").contains(shape)) {
      throw new BadInputException(
          "PresentationLUTShape is " + Text.quote(shape) + ", not IDENTITY or INVERSE.");
    }
    if (renderSource.state().isPresent() && !shape.isEmpty()) {
      return Polarity.valueOf(shape);
    }
    if (renderSource.state().isPresent()) {
      renderLog.note("The state lacks its presentation LUT, so the image's own polarity is used.");
    } else if (whiteIsLow && shape.equals("IDENTITY")) {
      renderLog.notApplied("The image's PresentationLUTShape", "IDENTITY contradicts MONOCHROME1.");
    } else if (!whiteIsLow && shape.equals("INVERSE")) {
      renderLog.notApplied(
          "The polarity of MONOCHROME2",
          "PresentationLUTShape INVERSE contradicts it, and is followed.");
    }
    return whiteIsLow || shape.equals("INVERSE") ? Polarity.INVERSE : Polarity.IDENTITY;
  }
}
