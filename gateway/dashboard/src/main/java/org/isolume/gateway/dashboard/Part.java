package org.isolume.gateway.dashboard;

import java.util.List;
import java.util.function.Function;
import org.isolume.core.report.Plot;
import org.isolume.core.report.SvgPlot;

/**
 * Something on a page. Each record is drawn by the template of its name, which escapes all of its
 * text; only {@link Chart} and {@link Embedded} hold markup, which core's reports have escaped.
 */
interface Part {
  record Card(String title, List<? extends Part> parts) implements Part {
    Card(String title, Part... parts) {
      this(title, List.of(parts));
    }
  }

  /** Side by side where there is room. */
  record Columns(List<? extends Part> parts) implements Part {
    Columns(Part... parts) {
      this(List.of(parts));
    }
  }

  /** A card that starts closed. */
  record Fold(String title, List<? extends Part> parts) implements Part {}

  /** What a filter replaces, and what is fetched again unless {@code refreshMillis} is zero. */
  record Region(String id, int refreshMillis, List<? extends Part> parts) implements Part {}

  record Banner(Tone tone, String headline, List<String> lines) implements Part {
    static Banner notice(String text) {
      return new Banner(Tone.PLAIN, "", List.of(text));
    }
  }

  record Paragraph(String text) implements Part {}

  record Notes(List<String> items) implements Part {}

  record Fact(String name, Part value) {
    Fact(String name, String text) {
      this(name, new Label(text.isEmpty() ? Words.NONE : text));
    }
  }

  record Facts(List<Fact> facts) implements Part {
    Facts(Fact... facts) {
      this(List.of(facts));
    }
  }

  /** An empty name in the header marks a column of buttons. */
  record Table(List<String> header, List<List<Part>> rows, String whenEmpty) implements Part {
    static <T> Table of(
        List<String> header, List<T> items, Function<T, List<Part>> row, String whenEmpty) {
      return new Table(header, items.stream().map(row).toList(), whenEmpty);
    }

    boolean empty() {
      return rows.isEmpty();
    }
  }

  record Chart(String svg) implements Part {
    Chart(Plot plot) {
      this(SvgPlot.render(plot));
    }
  }

  /** The body of a service's report. */
  record Embedded(String html) implements Part {}

  /** A figure in large type, which is a link unless {@code href} is empty. */
  record Tile(Tone tone, String name, String value, String detail, String href, boolean current) {
    Tile(String name, String value, String detail) {
      this(Tone.PLAIN, name, value, detail, "", false);
    }
  }

  record Tiles(List<Tile> tiles) implements Part {}

  record Share(Tone tone, long start, long count) {}

  /** A bar that is divided among the states. */
  record Shares(long total, List<Share> shares) implements Part {}

  /** Text to copy. */
  record Secret(String text) implements Part {}

  record Progress(String label, int done, int total) implements Part {}

  /** Words, with smaller ones below. They are a link unless {@code href} is empty. */
  record Label(String text, String detail, String href, boolean tight) implements Part {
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

  record Badge(Tone tone, String text) implements Part {}

  /** A link that looks like a button. */
  record Link(String text, String href, boolean primary) implements Part {
    Link(String text, String href) {
      this(text, href, false);
    }
  }

  /** Posts to {@code action}, after asking the question unless that is empty. */
  record Button(String text, String action, String question) implements Part {}

  record Actions(List<? extends Part> parts) implements Part {
    Actions(Part... parts) {
      this(List.of(parts));
    }
  }

  record Tab(String text, String href, boolean current) {}

  record Tabs(List<Tab> tabs) implements Part {}
}
