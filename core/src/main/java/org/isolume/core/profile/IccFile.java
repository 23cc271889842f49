package org.isolume.core.profile;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.color.Xyz;

/** Lays out a profile: header, tag table, tags and ID (ICC.1, clause 7). */
final class IccFile {
  private static final String COPYRIGHT = "Made with Isolume. No rights are claimed.";
  private static final int HEADER_BYTES = 128;
  private static final int ID_OFFSET = 84;

  private record Entry(List<String> signatures, Bytes content) {}

  private final List<Entry> entries = new ArrayList<>();
  private final int version;
  private final LocalDate date;

  IccFile(int version, LocalDate date, String description) {
    this.version = version;
    this.date = date;
    add(description(description), "desc");
    add(version == 2 ? Tags.text(COPYRIGHT) : Tags.localized(COPYRIGHT), "cprt");
  }

  byte[] description(String text) {
    return version == 2 ? Tags.description(text) : Tags.localized(text);
  }

  /** Stores the content once, under each of the signatures. */
  void add(byte[] content, String... signatures) {
    entries.add(new Entry(List.of(signatures), new Bytes().append(content)));
  }

  byte[] finish(String deviceClass, String space, String connectionSpace) {
    int count = entries.stream().mapToInt(entry -> entry.signatures().size()).sum();
    int start = HEADER_BYTES + 4 + 12 * count;
    Bytes table = new Bytes().int32(count);
    Bytes body = new Bytes();
    for (Entry entry : entries) {
      for (String signature : entry.signatures()) {
        table.ascii(signature).int32(start + body.length()).int32(entry.content().length());
      }
      body.append(entry.content().toArray()).align();
    }
    Bytes header =
        new Bytes()
            .int32(start + body.length())
            .int32(0)
            .int32(version == 2 ? 0x02400000 : 0x04300000);
    header.ascii(deviceClass).ascii(space).ascii(connectionSpace);
    header.int16(date.getYear()).int16(date.getMonthValue()).int16(date.getDayOfMonth()).zeros(6);
    header.ascii("acsp").zeros(28).fixed(Xyz.D50.toArray()).zeros(48);
    byte[] file = header.append(table.toArray()).append(body.toArray()).toArray();
    if (version == 4) {
      // The fields that 7.2.18 leaves out of the digest are all zero here.
      System.arraycopy(md5(file), 0, file, ID_OFFSET, 16);
    }
    return file;
  }

  private static byte[] md5(byte[] content) {
    try {
      return MessageDigest.getInstance("MD5").digest(content);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java has no MD5, which a profile's ID needs", e);
    }
  }
}
