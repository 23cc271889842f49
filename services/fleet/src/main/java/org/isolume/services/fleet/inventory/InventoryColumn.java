package org.isolume.services.fleet.inventory;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns of an inventory, with the headers by which each is known. */
enum InventoryColumn {
  ID("id|isolumeid"),
  SITE("site(name)?|hospital|facility|campus|standort|krankenhaus"),
  ROOM("(reading)?room(name|no|number)?|location|raum|salle"),
  WORKSTATION("(workstation|computer|pc|host)(name|id)?|arbeitsplatz|poste"),
  DISPLAY("(display|monitor|screen)(name|id)?|name|bildschirm|écran"),
  USE("(intended)?use|usage|purpose|verwendung"),
  MANUFACTURER("manufacturer|make|maker|vendor|brand|hersteller|fabricant"),
  MODEL("(display|monitor)?model(name|no|number)?|modell|modèle"),
  SERIAL_NUMBER("(display|monitor)?serial(no|nr|number)?|sn|seriennummer|numérodesérie"),
  ASSET_TAG("asset(tag|no|number|id)?|inventory(no|number)|inventarnummer"),
  WARRANTY(
      "warranty(until|date|ends?|enddate|expiry|expires|expiration|expirydate)?|garantie(bis)?"),
  NOTES("notes?|comments?|remarks?|bemerkung(en)?");

  private static final Pattern PUNCTUATION = Pattern.compile("\\P{L}+");

  private final String headers;

  InventoryColumn(String headers) {
    this.headers = headers;
  }

  static Optional<InventoryColumn> headed(String header) {
    String letters = PUNCTUATION.matcher(header.toLowerCase(Locale.ROOT)).replaceAll("");
    return Stream.of(values()).filter(column -> letters.matches(column.headers)).findFirst();
  }
}
