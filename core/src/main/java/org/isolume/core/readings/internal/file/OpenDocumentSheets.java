package org.isolume.core.readings.internal.file;

import static org.isolume.core.readings.internal.file.SheetLayout.attribute;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.isolume.core.BadInputException;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.core.readings.internal.notation.Row;

/**
 * Takes the sheets of an OpenDocument spreadsheet's content.xml. A cell counts by its value, and
 * not by the rounded text that is shown for it.
 */
final class OpenDocumentSheets {
  private static final int MAX_ROW = 1 << 20;
  private static final Pattern TIME = Pattern.compile("PT(\\d\\d)H(\\d\\d)M(\\d\\d).*");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final XMLStreamReader xml;
  private final Set<String> hiddenStyles = new HashSet<>();
  private int rowCount;
  private long cellCount;

  private OpenDocumentSheets(XMLStreamReader xml) {
    this.xml = xml;
  }

  static List<Workbook.Page> pages(XMLStreamReader xml) throws XMLStreamException {
    OpenDocumentSheets book = new OpenDocumentSheets(xml);
    List<Workbook.Page> pages = new ArrayList<>();
    String style = "";
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamReader.START_ELEMENT) {
        continue;
      }
      if (book.is("style")) {
        style = attribute(xml, "name");
      } else if (book.is("table-properties") && attribute(xml, "display").equals("false")) {
        book.hiddenStyles.add(style);
      } else if (book.is("dde-links")) {
        book.skip();
      } else if (book.is("table")) {
        pages.add(book.page());
      }
    }
    return pages;
  }

  private Workbook.Page page() throws XMLStreamException {
    String name = attribute(xml, "name");
    boolean hidden = hiddenStyles.contains(attribute(xml, "style-name"));
    SheetLayout layout = new SheetLayout(new BitSet(), new BitSet(), new ArrayList<>());
    Map<Integer, List<String>> lines = new TreeMap<>();
    int row = 0;
    int column = 0;
    while (advanceWithin("table")) {
      if (is("table-column")) {
        int end = Math.min(SheetLayout.MAX_COLUMN, column + count("number-columns-repeated"));
        layout.hiddenColumns().set(column, end, isHidden());
        column = end;
      } else if (is("table-row")) {
        int end = Math.min(MAX_ROW, row + count("number-rows-repeated"));
        layout.hiddenRows().set(row, end, isHidden());
        List<String> cells = cells(row, layout.merged());
        if (!cells.isEmpty()) {
          account(row == end ? MAX_ROW : end - row, cells.size());
          for (int each = row; each < end; each++) {
            lines.put(each, new ArrayList<>(cells));
          }
        }
        row = end;
      } else if (is("shapes")) {
        skip();
      }
    }
    return new Workbook.Page(
        name,
        Workbook.rows(lines, layout.merged()),
        hidden,
        layout.hiddenRows(),
        layout.hiddenColumns());
  }

  private void account(int rows, int width) {
    rowCount += rows;
    Row.limitCount(rowCount);
    cellCount += (long) rows * width;
    if (cellCount > Workbook.MAX_CELLS) {
      throw new BadInputException(
          "it spans more than the limit of " + Workbook.MAX_CELLS + " cells.");
    }
  }

  /** The cells of a row, up to its last that is not empty. */
  private List<String> cells(int row, List<CellRange> merged) throws XMLStreamException {
    List<String> cells = new ArrayList<>();
    int column = 0;
    while (advanceWithin("table-row")) {
      int end = Math.min(SheetLayout.MAX_COLUMN, column + count("number-columns-repeated"));
      int bottom = row + count("number-rows-spanned") - 1;
      String text = "";
      if (is("table-cell")) {
        text = value();
      } else {
        // What a merged cell covers is not shown.
        skip();
      }
      if (!text.isEmpty()) {
        cells.addAll(Collections.nCopies(column - cells.size(), ""));
        cells.addAll(Collections.nCopies(end - column, text));
        if (bottom > row) {
          merged.add(new CellRange("", row, column, bottom, column));
        }
      }
      column = end;
    }
    return cells;
  }

  private String value() throws XMLStreamException {
    String number = attribute(xml, "value");
    String date = attribute(xml, "date-value");
    String formula = attribute(xml, "formula");
    boolean calculated = !attribute(xml, "value-type").isEmpty();
    Matcher time = TIME.matcher(attribute(xml, "time-value"));
    String shown = shown();
    // An error is saved with the value 0.
    if (shown.startsWith("Err:")) {
      return "#" + shown;
    }
    if (!number.isEmpty() && (!shown.startsWith("#") || shown.startsWith("##"))) {
      return Workbook.text(Double.parseDouble(number));
    }
    if (!date.isEmpty()) {
      return date.replaceFirst("\\.\\d+", "").replaceFirst("T00:00:00Z?$", "");
    }
    if (time.matches()) {
      return time.group(1) + ":" + time.group(2) + ":" + time.group(3);
    }
    return shown.isEmpty() && !calculated && !formula.isEmpty() && !formula.contains("\"\"")
        ? formula.substring(Math.max(0, formula.indexOf('=')))
        : shown;
  }

  /** The text of a cell's paragraphs, without its comments and drawings. */
  private String shown() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    int depth = 0;
    while (depth >= 0) {
      int event = xml.next();
      if (event == XMLStreamReader.END_ELEMENT) {
        depth--;
      } else if (event == XMLStreamReader.START_ELEMENT && depth == 0 && !is("p")) {
        skip();
      } else if (event == XMLStreamReader.START_ELEMENT) {
        text.append(is("span") || is("a") ? "" : " ");
        depth++;
      } else if (xml.isCharacters()) {
        text.append(xml.getText());
      }
    }
    return SPACES.matcher(TextDecoder.plain(text.toString())).replaceAll(" ").strip();
  }

  /** Moves to the next element's start. False at the end of the enclosing element of this name. */
  private boolean advanceWithin(String name) throws XMLStreamException {
    while (xml.next() != XMLStreamReader.START_ELEMENT) {
      if (xml.isEndElement() && is(name)) {
        return false;
      }
    }
    return true;
  }

  private void skip() throws XMLStreamException {
    int depth = 0;
    while (depth >= 0) {
      xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
    }
  }

  private boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  private boolean isHidden() {
    return List.of("collapse", "filter").contains(attribute(xml, "visibility"));
  }

  private int count(String name) {
    String count = attribute(xml, name);
    return count.isEmpty() ? 1 : (int) Math.max(1, Math.min(MAX_ROW, Long.parseLong(count)));
  }
}
