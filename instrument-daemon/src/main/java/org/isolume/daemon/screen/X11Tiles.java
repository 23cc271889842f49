package org.isolume.daemon.screen;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** Joins the outputs that drive the tiles of one monitor. Its handle then lists all their CRTCs. */
final class X11Tiles {
  private X11Tiles() {}

  /** Keeps the order of the outputs. A monitor is named after its top left tile. */
  static List<Monitor> join(List<Monitor> outputs, BiPredicate<Monitor, Monitor> areOneMonitor) {
    List<Monitor> left = new ArrayList<>(outputs);
    List<Monitor> monitors = new ArrayList<>();
    while (!left.isEmpty()) {
      Monitor next = left.get(0);
      List<Monitor> tiles =
          left.stream()
              .filter(other -> other.equals(next) || areOneMonitor.test(next, other))
              .sorted(Comparator.comparingInt(Monitor::y).thenComparingInt(Monitor::x))
              .toList();
      left.removeAll(tiles);
      Monitor first = tiles.get(0);
      Rectangle whole =
          tiles.stream()
              .map(tile -> new Rectangle(tile.x(), tile.y(), tile.width(), tile.height()))
              .reduce(Rectangle::union)
              .orElseThrow();
      monitors.add(
          new Monitor(
              first.connector(),
              first.edid(),
              whole.x,
              whole.y,
              whole.width,
              whole.height,
              tiles.stream().map(Monitor::handle).collect(Collectors.joining(",")),
              first.screen()));
    }
    return monitors;
  }

  static List<Integer> crtcs(Monitor monitor) {
    return List.of(monitor.handle().split(",", -1)).stream().map(Integer::valueOf).toList();
  }
}
