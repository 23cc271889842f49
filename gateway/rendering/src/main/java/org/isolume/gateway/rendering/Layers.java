package org.isolume.gateway.rendering;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.render.Mark;
import org.isolume.core.render.View;
import org.isolume.gateway.dicomio.DataSet;

/** Collects overlays, graphics and text in the order of their layers (PS3.3 C.10.7). */
final class Layers {
  private static final int MAX_OBJECTS = 10_000;
  private static final int FIRST_CURVE_GROUP = 0x5000;

  private record Layered(int order, Mark mark) {}

  private final List<Layered> marks = new ArrayList<>();
  private final Map<String, DataSet> layers = new HashMap<>();
  private final RenderSource renderSource;
  private final RenderLog renderLog;

  Layers(RenderSource renderSource, RenderLog renderLog) {
    this.renderSource = renderSource;
    this.renderLog = renderLog;
    renderSource
        .stateItems("GraphicLayerSequence")
        .forEach(layer -> layers.put(layer.text("GraphicLayer"), layer));
  }

  /** Without a state every plane is shown; with one, those that it activates. */
  void addOverlays(Overlays overlays, int shutterGroup) {
    DataSet source =
        renderSource.state().map(PresentationState::attributes).orElse(renderSource.image());
    for (int group : Overlays.GROUPS) {
      String name = Text.format("Overlay %04X", group);
      String layer = source.text(Overlays.tag(group, Overlays.ACTIVATION_LAYER));
      boolean present = Overlays.isIn(source, group) || Overlays.isIn(renderSource.image(), group);
      boolean shown = renderSource.state().isPresent() ? !layer.isEmpty() : present;
      if (shown && group != shutterGroup) {
        renderLog
            .attempt(name, () -> overlays.read(group))
            .flatMap(Function.identity())
            .ifPresent(
                plane -> {
                  add(layer, List.of(new Mark.Plane(plane, color(layer))));
                  renderLog.applied(name, plane.width() + " by " + plane.height());
                });
      } else if (present && group != shutterGroup) {
        renderLog.note(name + " is hidden, because the state does not activate it.");
      }
      int curve = FIRST_CURVE_GROUP + group % 0x100;
      if (source.has(Overlays.tag(curve, Overlays.ACTIVATION_LAYER))
          || source.has(Overlays.tag(curve, Overlays.DATA))) {
        renderLog.notApplied(
            Text.format("Curve %04X", curve), "curves are retired, and not drawn.");
      }
    }
  }

  void addAnnotations(View view) {
    Annotations annotations = new Annotations(view, renderLog);
    addAll("GraphicObjectSequence", "Graphic", annotations::graphic);
    addAll("TextObjectSequence", "Text", annotations::text);
    if (renderSource.stateItems("GraphicAnnotationSequence").stream()
        .anyMatch(item -> item.has("CompoundGraphicSequence"))) {
      renderLog.notApplied(
          "Compound graphics", "the simple graphics that stand for them are drawn.");
    }
  }

  /** Lowest first. */
  List<Mark> marks() {
    return marks.stream()
        .sorted(Comparator.comparingInt(Layered::order))
        .map(Layered::mark)
        .toList();
  }

  private void addAll(String sequence, String kind, BiFunction<DataSet, Rgb, List<Mark>> reader) {
    int seen = 0;
    int drawn = 0;
    for (DataSet annotation : renderSource.stateItems("GraphicAnnotationSequence")) {
      String layer = annotation.text("GraphicLayer");
      for (DataSet object : annotation.items(sequence)) {
        if (++seen > MAX_OBJECTS) {
          throw new BadInputException(
              sequence + " has more than " + MAX_OBJECTS + " objects for one frame.");
        }
        Optional<List<Mark>> read =
            renderLog.attempt(kind + " object " + seen, () -> reader.apply(object, color(layer)));
        read.ifPresent(some -> add(layer, some));
        drawn += read.isPresent() ? 1 : 0;
      }
    }
    if (drawn > 0) {
      renderLog.applied(kind + " objects", String.valueOf(drawn));
    }
  }

  private void add(String layer, List<Mark> some) {
    int order = layers.getOrDefault(layer, new DataSet()).integer("GraphicLayerOrder", 0);
    some.forEach(mark -> marks.add(new Layered(order, mark)));
  }

  private Rgb color(String name) {
    DataSet layer = layers.getOrDefault(name, new DataSet());
    Optional<Rgb> color =
        AnnotationColors.lab(layer, "GraphicLayerRecommendedDisplayCIELabValue")
            .or(
                () ->
                    AnnotationColors.samples(
                        layer.numbers("GraphicLayerRecommendedDisplayRGBValue")));
    return AnnotationColors.choose(color, layer, "GraphicLayerRecommendedDisplayGrayscaleValue")
        .orElse(Rgb.WHITE);
  }
}
