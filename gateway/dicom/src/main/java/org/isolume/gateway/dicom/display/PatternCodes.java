package org.isolume.gateway.dicom.display;

import java.util.Map;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomText;

/** Codes for test patterns (PS3.16 CID 8301), and a private one for a pattern that has none. */
final class PatternCodes {
  private static final Map<String, String> CODES =
      Map.ofEntries(
          Map.entry("TG18-QC", "109801"),
          Map.entry("TG18-BR", "109802"),
          Map.entry("TG18-PQC", "109803"),
          Map.entry("TG18-CT", "109804"),
          Map.entry("TG18-UN10", "109841"),
          Map.entry("TG18-UN80", "109842"),
          Map.entry("TG18-UNL10", "109843"),
          Map.entry("TG18-UNL80", "109844"),
          Map.entry("TG18-AD", "109845"),
          Map.entry("TG18-MP", "109846"),
          Map.entry("OIQ", "109901"),
          Map.entry("SMPTE", "109943"));

  private PatternCodes() {}

  static void put(DataSet item, String pattern) {
    String name = pattern.equals("TG18-OIQ") ? "OIQ" : pattern;
    item.put("CodeValue", CODES.getOrDefault(name, DicomText.fit(name, 16)))
        .put("CodingSchemeDesignator", CODES.containsKey(name) ? "DCM" : "99ISOLUME")
        .put("CodeMeaning", DicomText.fit(name + " Pattern", 64));
  }
}
