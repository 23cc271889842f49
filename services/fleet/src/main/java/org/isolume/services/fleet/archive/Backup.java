package org.isolume.services.fleet.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Software;
import org.isolume.rpc.Channels;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.DatabaseSettings;
import org.isolume.services.fleet.store.Sql;
import org.jspecify.annotations.Nullable;

/**
 * Writes and restores backups. One is a zip file that holds backup.properties, then a file for each
 * table: its columns' names, and its rows with each value after a byte that gives its type.
 */
public final class Backup {
  private static final String MANIFEST = "backup.properties";
  private static final String FORMAT = "1";
  private static final int MAX_VALUE_BYTES = Channels.MAX_MESSAGE_BYTES;
  private static final int ROWS_A_BATCH = 100;

  private Backup() {}

  static void write(Database database, ZipOutputStream zip) throws IOException {
    Properties manifest = new Properties();
    manifest.putAll(
        Map.of("format", FORMAT, "tables", database.version(), "software", Software.version()));
    zip.putNextEntry(new ZipEntry(MANIFEST));
    manifest.store(zip, "An Isolume backup. 'isolume fleet restore' reads it.");
    database.snapshot(
        sql -> SchemaTables.inOrder(sql).forEach(table -> writeTable(sql, table, zip)));
  }

  /** Fills an empty database, wholly or not at all, and brings it up to date. Returns the rows. */
  public static long restore(Path file, DatabaseSettings settings) {
    String version = reading(file, zip -> version(file, zip));
    try (Database database = Database.connect(settings, Clock.systemUTC())) {
      if (!database.knows(version)) {
        throw new BadInputException(
            file + " was made by a newer Isolume. Restore it with that one.");
      }
      if (database.read(
          sql ->
              SchemaTables.inOrder(sql).stream()
                  .anyMatch(table -> sql.number("select 1 from " + table + " limit 1") > 0))) {
        throw new BadInputException(
            "The database "
                + settings
                + " is not empty, and was left as it is. Restore into a new folder or database.");
      }
      database.migrate(version);
      if (!database.version().equals(version)) {
        throw new BadInputException(
            "The database "
                + settings
                + " has newer tables than the backup. Restore into a new folder or database.");
      }
      long rows = database.write(sql -> reading(file, zip -> readTables(sql, zip)));
      database.change(Backup::restartNumbering);
      database.migrate("latest");
      return rows;
    }
  }

  @FunctionalInterface
  private interface Reading<T> {
    T from(ZipInputStream zip) throws IOException;
  }

  private static <T> T reading(Path file, Reading<T> reading) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new BadInputException("Cannot read " + file + ".");
    }
    try (ZipInputStream zip =
        new ZipInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return reading.from(zip);
    } catch (IOException | IllegalArgumentException | IllegalStateException e) {
      throw damaged(file, e);
    }
  }

  private static BadInputException damaged(Path file, Exception cause) {
    return new BadInputException(file + " is damaged or cut short. Nothing was restored.", cause);
  }

  private static String version(Path file, ZipInputStream zip) throws IOException {
    ZipEntry first = zip.getNextEntry();
    if (first == null || !first.getName().equals(MANIFEST)) {
      throw new BadInputException(
          file + " is not a backup from 'isolume fleet backup'. An export cannot be restored.");
    }
    Properties manifest = new Properties();
    manifest.load(new ByteArrayInputStream(zip.readNBytes(4096)));
    String format = manifest.getProperty("format");
    String version = manifest.getProperty("tables");
    if (format == null || version == null) {
      throw new ZipException("No format or version");
    }
    if (!format.equals(FORMAT)) {
      throw new BadInputException(file + " was made by a newer Isolume. Restore it with that one.");
    }
    // Reading it all checks every checksum before the database is touched.
    do {
      zip.closeEntry();
    } while (zip.getNextEntry() != null);
    return version;
  }

  private static void writeTable(Sql sql, String table, ZipOutputStream zip) {
    List<String> columns = SchemaTables.columns(sql, table);
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(zip, 1 << 16));
    try {
      zip.putNextEntry(new ZipEntry(table));
      out.writeUTF(String.join(", ", columns));
      sql.each(
          row -> writeRow(row, columns.size(), out),
          "select " + String.join(", ", columns) + " from " + table);
      out.writeBoolean(false);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void writeRow(ResultSet row, int columns, DataOutputStream out)
      throws SQLException {
    try {
      out.writeBoolean(true);
      for (int column = 1; column <= columns; column++) {
        Object value = row.getObject(column);
        if (value == null) {
          out.writeByte('0');
        } else if (value instanceof Boolean truth) {
          out.writeByte(truth ? 'T' : 'F');
        } else if (value instanceof Long || value instanceof Integer) {
          out.writeByte('I');
          out.writeLong(row.getLong(column));
        } else if (value instanceof Double number) {
          out.writeByte('D');
          out.writeDouble(number);
        } else {
          byte[] bytes = value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value;
          out.writeByte(value instanceof String ? 'S' : 'B');
          out.writeInt(bytes.length);
          out.write(bytes);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long readTables(Sql sql, ZipInputStream zip) throws IOException {
    Set<String> missing = new HashSet<>(SchemaTables.inOrder(sql));
    long rows = 0;
    zip.getNextEntry();
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      // Only names that the database itself has given go into a statement.
      if (!missing.remove(entry.getName())) {
        throw new ZipException("An unknown table");
      }
      rows += readTable(sql, entry.getName(), new DataInputStream(new BufferedInputStream(zip)));
    }
    if (!missing.isEmpty()) {
      throw new EOFException("A table is missing");
    }
    return rows;
  }

  private static long readTable(Sql sql, String table, DataInputStream in) throws IOException {
    List<String> columns = SchemaTables.columns(sql, table);
    if (!in.readUTF().equals(String.join(", ", columns))) {
      throw new ZipException("Other columns");
    }
    String insert =
        "insert into "
            + table
            + " ("
            + String.join(", ", columns)
            + ") values (?"
            + ", ?".repeat(columns.size() - 1)
            + ")";
    List<List<@Nullable Object>> batch = new ArrayList<>();
    long rows = 0;
    for (; in.readBoolean(); rows++) {
      List<@Nullable Object> values = new ArrayList<>();
      for (int column = 0; column < columns.size(); column++) {
        values.add(readValue(in));
      }
      batch.add(values);
      if (batch.size() == ROWS_A_BATCH
          || values.stream()
              .anyMatch(value -> value instanceof byte[] bytes && bytes.length > 1 << 18)) {
        sql.batch(insert, batch);
        batch.clear();
      }
    }
    sql.batch(insert, batch);
    return rows;
  }

  private static @Nullable Object readValue(DataInputStream in) throws IOException {
    return switch (in.readByte()) {
      case '0' -> null;
      case 'T' -> true;
      case 'F' -> false;
      case 'I' -> in.readLong();
      case 'D' -> in.readDouble();
      case 'S' -> new String(readBytes(in), UTF_8);
      case 'B' -> readBytes(in);
      default -> throw new ZipException("An unknown type");
    };
  }

  private static byte[] readBytes(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_VALUE_BYTES) {
      throw new ZipException("A value is too long");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }

  private static void restartNumbering(Sql sql) {
    for (String table : SchemaTables.inOrder(sql)) {
      for (String column : SchemaTables.identityColumns(sql, table)) {
        sql.update(
            "alter table "
                + table
                + " alter column "
                + column
                + " restart with "
                + (sql.number("select max(" + column + ") from " + table) + 1));
      }
    }
  }
}
