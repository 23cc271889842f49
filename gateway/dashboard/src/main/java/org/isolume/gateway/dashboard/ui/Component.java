package org.isolume.gateway.dashboard.ui;

import com.google.common.collect.Streams;
import java.util.List;
import java.util.function.Function;
import org.isolume.core.report.Plot;
import org.isolume.core.report.SvgPlot;

/**
 * An element of a page. Each record is drawn by the template of its name, which escapes all of its
 * text; only {@link Chart} and {@link Embedded} hold markup, which core's reports have escaped.
 *
 * <p>A report's {@code Block} is for paper and holds only text, whereas a table or a fact here may
 * hold links and buttons. What appears in both is built once, as a component, and converted for the
 * PDF.
 */
public interface Component {
  record Card(String title, List<? extends Component> components) implements Component {
    public Card(String title, Component... components) {
      this(title, List.of(components));
    }
  }

  /** Side by side where there is room. */
  record Columns(List<? extends Component> components) implements Component {
    public Columns(Component... components) {
      this(List.of(components));
    }
  }

  /** A card that starts closed. */
  record Collapsible(String title, List<? extends Component> components) implements Component {}

  /** An area that the script replaces on a search, and every {@code refreshMillis} unless zero. */
  record Region(String id, int refreshMillis, List<? extends Component> components)
      implements Component {}

  record Banner(StatusStyle style, String headline, List<String> lines) implements Component {
    public static Banner notice(String text) {
      return new Banner(StatusStyle.PLAIN, "", List.of(text));
    }
  }

  record Paragraph(String text) implements Component {}

  record Notes(List<String> items) implements Component {}

  record Fact(String name, Component value) {
    public Fact(String name, String text) {
      this(name, new Label(text.isEmpty() ? Labels.NONE : text));
    }
  }

  record Facts(List<Fact> facts) implements Component {
    public Facts(Fact... facts) {
      this(List.of(facts));
    }
  }

  /** An empty name in the header marks a column of buttons. */
  record Table(List<String> header, List<List<Component>> rows, String whenEmpty)
      implements Component {
    public static <T> Table of(
        List<String> header, List<T> items, Function<T, List<Component>> row, String whenEmpty) {
      return new Table(header, items.stream().map(row).toList(), whenEmpty);
    }

    public boolean empty() {
      return rows.isEmpty();
    }

    /** Each cell with its column's name, which a phone shows beside it. */
    List<List<NamedCell>> namedRows() {
      return rows.stream()
          .map(row -> Streams.zip(header.stream(), row.stream(), NamedCell::new).toList())
          .toList();
    }

    record NamedCell(String column, Component content) {}
  }

  /**
   * A table whose first four columns are a state, a name, a place and a reason. On a phone each row
   * becomes a block of those four.
   */
  record Listing(Table table) implements Component {}

  /** Ticks a row for the page's {@link Selection}. The label is for screen readers. */
  record Checkbox(String value, String label) implements Component {}

  /** Sends the value of each ticked {@link Checkbox} as "id". A page has one at most. */
  record Selection(
      boolean posted, String action, String submit, List<? extends Component> components)
      implements Component {}

  /** One below another, in a table's cell. */
  record Lines(List<? extends Component> components) implements Component {}

  record Chart(String svg) implements Component {
    public Chart(Plot plot) {
      this(SvgPlot.render(plot));
    }
  }

  /** The body of a service's report. */
  record Embedded(String html) implements Component {}

  /** A figure in large type, which is a link unless {@code href} is empty. */
  record Tile(
      StatusStyle style, String name, String value, String detail, String href, boolean current) {
    public Tile(String name, String value, String detail) {
      this(StatusStyle.PLAIN, name, value, detail, "", false);
    }
  }

  record Tiles(List<Tile> tiles) implements Component {}

  record Share(StatusStyle style, long start, long count) {}

  /** A bar that is divided among the states. */
  record Shares(long total, List<Share> shares) implements Component {}

  /**
   * The editor of a sheet's form, which its script draws.
   *
   * @param reading a ReadFormResponse as JSON
   * @param carried what each of the script's requests sends back
   * @param next where the sheet goes on to, with its form
   */
  record SheetEditor(
      String reading,
      String formName,
      List<Field> carried,
      Link next,
      boolean maySave,
      List<? extends Component> results)
      implements Component {}

  /** Text to copy. */
  record Secret(String text) implements Component {}

  record Progress(String label, int done, int total) implements Component {}

  /** Text with a smaller line below. It is a link unless {@code href} is empty. */
  record Label(String text, String detail, String href, boolean tight) implements Component {
    public Label(String text) {
      this(text, "");
    }

    public Label(String text, String detail) {
      this(text, detail, "", false);
    }

    public static Label link(String text, String detail, String href) {
      return new Label(text, detail, href, false);
    }

    /** Kept on one line. */
    public Label noWrap() {
      return new Label(text, detail, href, true);
    }
  }

  record Badge(StatusStyle style, String text) implements Component {}

  /** A link that looks like a button. */
  record Link(String text, String href, boolean primary) implements Component {
    public Link(String text, String href) {
      this(text, href, false);
    }
  }

  /** Posts to {@code action}, after asking the question unless that is empty. */
  record Button(String text, String action, String question) implements Component {}

  record Actions(List<? extends Component> components) implements Component {
    public Actions(Component... components) {
      this(List.of(components));
    }
  }

  record Tab(String text, String href, boolean current) {}

  record Tabs(List<Tab> tabs) implements Component {}

  /** The pages within the current tab. */
  record SubTabs(List<Tab> tabs) implements Component {}
}
