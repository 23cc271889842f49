package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.function.Function;
import org.isolume.core.report.Plot;
import org.isolume.core.report.SvgPlot;

/**
 * Something on a page. Each record is drawn by the template of its name, which escapes all of its
 * text; only {@link Chart} and {@link Embedded} hold markup, which core's reports have escaped.
 */
interface Component {
  record Card(String title, List<? extends Component> parts) implements Component {
    Card(String title, Component... parts) {
      this(title, List.of(parts));
    }
  }

  /** Side by side where there is room. */
  record Columns(List<? extends Component> parts) implements Component {
    Columns(Component... parts) {
      this(List.of(parts));
    }
  }

  /** A card that starts closed. */
  record Fold(String title, List<? extends Component> parts) implements Component {}

  /** What a filter replaces, and what is fetched again unless {@code refreshMillis} is zero. */
  record Region(String id, int refreshMillis, List<? extends Component> parts)
      implements Component {}

  record Banner(StatusStyle tone, String headline, List<String> lines) implements Component {
    static Banner notice(String text) {
      return new Banner(StatusStyle.PLAIN, "", List.of(text));
    }
  }

  record Paragraph(String text) implements Component {}

  record Notes(List<String> items) implements Component {}

  record Fact(String name, Component value) {
    Fact(String name, String text) {
      this(name, new Label(text.isEmpty() ? Labels.NONE : text));
    }
  }

  record Facts(List<Fact> facts) implements Component {
    Facts(Fact... facts) {
      this(List.of(facts));
    }
  }

  /** An empty name in the header marks a column of buttons. */
  record Table(List<String> header, List<List<Component>> rows, String whenEmpty)
      implements Component {
    static <T> Table of(
        List<String> header, List<T> items, Function<T, List<Component>> row, String whenEmpty) {
      return new Table(header, items.stream().map(row).toList(), whenEmpty);
    }

    boolean empty() {
      return rows.isEmpty();
    }
  }

  record Chart(String svg) implements Component {
    Chart(Plot plot) {
      this(SvgPlot.render(plot));
    }
  }

  /** The body of a service's report. */
  record Embedded(String html) implements Component {}

  /** A figure in large type, which is a link unless {@code href} is empty. */
  record Tile(
      StatusStyle tone, String name, String value, String detail, String href, boolean current) {
    Tile(String name, String value, String detail) {
      this(StatusStyle.PLAIN, name, value, detail, "", false);
    }
  }

  record Tiles(List<Tile> tiles) implements Component {}

  record Share(StatusStyle tone, long start, long count) {}

  /** A bar that is divided among the states. */
  record Shares(long total, List<Share> shares) implements Component {}

  /** Text to copy. */
  record Secret(String text) implements Component {}

  record Progress(String label, int done, int total) implements Component {}

  /** Words, with smaller ones below. They are a link unless {@code href} is empty. */
  record Label(String text, String detail, String href, boolean tight) implements Component {
    Label(String text) {
      this(text, "");
    }

    Label(String text, String detail) {
      this(text, detail, "", false);
    }

    static Label link(String text, String detail, String href) {
      return new Label(text, detail, href, false);
    }

    /** Kept on one line. */
    Label unbroken() {
      return new Label(text, detail, href, true);
    }
  }

  record Badge(StatusStyle tone, String text) implements Component {}

  /** A link that looks like a button. */
  record Link(String text, String href, boolean primary) implements Component {
    Link(String text, String href) {
      this(text, href, false);
    }
  }

  /** Posts to {@code action}, after asking the question unless that is empty. */
  record Button(String text, String action, String question) implements Component {}

  record Actions(List<? extends Component> parts) implements Component {
    Actions(Component... parts) {
      this(List.of(parts));
    }
  }

  record Tab(String text, String href, boolean current) {}

  record Tabs(List<Tab> tabs) implements Component {}
}
