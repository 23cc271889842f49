package org.isolume.core.readings.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.isolume.core.readings.internal.notation.CellRange;

/**
 * A sheet's hidden rows and columns and its merged cells, which the xlsx library does not all give.
 */
record SheetLayout(BitSet hiddenRows, BitSet hiddenColumns, List<CellRange> merged) {
  static final int MAX_COLUMN = 16_384;

  /** The entry of each sheet in a workbook, by the ID of its relationship. */
  static Map<String, String> entries(ZipFile zip) throws IOException, XMLStreamException {
    Map<String, String> entries = new HashMap<>();
    visit(
        zip,
        "xl/_rels/workbook.xml.rels",
        element -> {
          String target = attribute(element, "Target");
          entries.put(
              attribute(element, "Id"),
              target.startsWith("/") ? target.substring(1) : "xl/" + target);
        });
    return entries;
  }

  static SheetLayout of(ZipFile zip, String entry) throws IOException, XMLStreamException {
    SheetLayout layout = new SheetLayout(new BitSet(), new BitSet(), new ArrayList<>());
    visit(
        zip,
        entry,
        element -> {
          String name = element.getLocalName();
          if (name.equals("mergeCell")) {
            layout.merged.addAll(CellRange.parse(attribute(element, "ref")));
          } else if (name.equals("row")
              && isHidden(element)
              && attribute(element, "r").matches("[1-9]\\d{0,6}")) {
            layout.hiddenRows.set(Integer.parseInt(attribute(element, "r")) - 1);
          } else if (name.equals("col") && isHidden(element)) {
            layout.hiddenColumns.set(
                Integer.parseInt(attribute(element, "min")) - 1,
                Math.min(MAX_COLUMN, Integer.parseInt(attribute(element, "max"))));
          }
        });
    return layout;
  }

  /** A reader that fetches nothing and expands no entities. */
  static XMLStreamReader xml(InputStream in) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    return factory.createXMLStreamReader(in);
  }

  private static boolean isHidden(XMLStreamReader element) {
    return List.of("1", "true").contains(attribute(element, "hidden"));
  }

  static String attribute(XMLStreamReader element, String name) {
    return Objects.requireNonNullElse(element.getAttributeValue(null, name), "");
  }

  private static void visit(ZipFile zip, String name, Consumer<XMLStreamReader> visitor)
      throws IOException, XMLStreamException {
    ZipArchiveEntry entry = zip.getEntry(name);
    if (entry == null) {
      return;
    }
    try (InputStream in = zip.getInputStream(entry)) {
      XMLStreamReader reader = xml(in);
      while (reader.hasNext()) {
        if (reader.next() == XMLStreamReader.START_ELEMENT) {
          visitor.accept(reader);
        }
      }
      reader.close();
    }
  }
}
