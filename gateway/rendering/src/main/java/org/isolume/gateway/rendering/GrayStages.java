package org.isolume.gateway.rendering;

import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.render.Frame;
import org.isolume.core.render.Interval;
import org.isolume.core.render.ModalityLut;
import org.isolume.core.render.Palette;
import org.isolume.core.render.Picture;
import org.isolume.core.render.PresentationLut;
import org.isolume.core.render.PresentationLut.Polarity;
import org.isolume.core.render.Voi;
import org.isolume.gateway.dicomio.DataSet;

/** Reads and applies the modality LUT, the VOI and then the presentation LUT or a palette. */
final class GrayStages {
  /** Their modality LUT undoes a logarithm for analysis, and is not for display (N.2.1.1). */
  private static final String X_RAY_ANGIOGRAPHY =
      "1\\.2\\.840\\.10008\\.5\\.1\\.4\\.1\\.1\\.12\\.[123]";

  private static final Interval FROM_ZERO = new Interval(0, Picture.WHITE);

  private final RenderSource renderSource;
  private final Frame frame;
  private final RenderLog renderLog;
  private final ModalityLut modality;
  private final Voi voi;

  /**
   * @param window replaces the VOI of the image and of the state
   */
  GrayStages(RenderSource renderSource, Frame frame, Optional<Voi> window, RenderLog renderLog) {
    this.renderSource = renderSource;
    this.frame = frame;
    this.renderLog = renderLog;
    Interval stored = frame.range();
    modality = modality(stored);
    renderLog.applied("Modality LUT", modality.describe());
    Interval range = modality.range(stored);
    voi = window.or(() -> voi(range)).orElse(new Voi.WholeRange(range));
    renderLog.applied("VOI", voi.describe());
    if (voi instanceof Voi.WholeRange && stored.max() > 0xFFF && renderSource.state().isEmpty()) {
      renderLog.note("The image gives no window. If the picture is flat, ask for one.");
    }
  }

  Picture pValues() {
    PresentationLut presentation = presentation();
    renderLog.applied("Presentation LUT", presentation.describe());
    return presentation.apply(frame, modality, voi);
  }

  Picture pseudoColor(DataSet state) {
    Palette palette = LookupTableReader.palette(state, FROM_ZERO);
    renderLog.applied("Pseudo-colour palette", palette.describe());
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

  private static ModalityLut modality(DataSet source, Interval stored) {
    return source
        .item("ModalityLUTSequence")
        .<ModalityLut>map(
            item -> new ModalityLut.Table(LookupTableReader.read(item, "The modality LUT", stored)))
        .orElseGet(
            () ->
                new ModalityLut.Rescale(
                    source.number("RescaleSlope", 1), source.number("RescaleIntercept", 0)));
  }

  /** The first table, or else the first window. */
  private Optional<Voi> voi(Interval input) {
    DataSet source =
        renderSource.state().isPresent()
            ? renderSource.stateItems("SoftcopyVOILUTSequence").stream()
                .findFirst()
                .orElseGet(DataSet::new)
            : renderSource.group("FrameVOILUTSequence");
    int offered = source.items("VOILUTSequence").size() + source.texts("WindowCenter").size();
    if (offered > 1) {
      renderLog.note(
          "Of the " + offered + " VOI tables and windows on offer, the first usable one is shown.");
    }
    Optional<Voi> table =
        source
            .item("VOILUTSequence")
            .flatMap(
                item ->
                    renderLog.attempt(
                        "VOI table",
                        () -> new Voi.Table(LookupTableReader.read(item, "The VOI LUT", input))));
    if (table.isPresent() || !source.has("WindowCenter")) {
      return table;
    }
    return renderLog.attempt(
        "Window",
        () ->
            new Voi.Window(
                source.number("WindowCenter", Double.NaN),
                source.number("WindowWidth", Double.NaN),
                Voi.Function.named(source.text("VOILUTFunction"))));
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
    }
    return whiteIsLow || shape.equals("INVERSE") ? Polarity.INVERSE : Polarity.IDENTITY;
  }
}
