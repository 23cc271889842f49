package org.isolume.benchmarks.fleet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import com.google.protobuf.Message;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.PGConnection;

/** Rows for one table, in the binary format of PostgreSQL's COPY. */
final class CopyRows {
  private final String target;
  private final ByteArrayDataOutput out = ByteStreams.newDataOutput(1 << 16);

  /** Takes the table with its columns, such as "site (id, body)". */
  CopyRows(String target) {
    this.target = target;
    out.write("PGCOPY\n\377\r\n\0".getBytes(ISO_8859_1));
    out.writeLong(0);
  }

  /** Each value must be of its column's own type, with a message or bytes for bytea. */
  void add(Object... values) {
    out.writeShort(values.length);
    for (Object value : values) {
      byte[] bytes = bytes(value);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
  }

  void copyTo(Connection connection) throws SQLException, IOException {
    out.writeShort(-1);
    connection
        .unwrap(PGConnection.class)
        .getCopyAPI()
        .copyIn(
            "copy " + target + " from stdin (format binary)",
            new ByteArrayInputStream(out.toByteArray()));
  }

  private static byte[] bytes(Object value) {
    if (value instanceof String text) {
      return text.getBytes(UTF_8);
    }
    if (value instanceof Long number) {
      return Longs.toByteArray(number);
    }
    if (value instanceof Integer number) {
      return Ints.toByteArray(number);
    }
    if (value instanceof Boolean truth) {
      return new byte[] {(byte) (truth ? 1 : 0)};
    }
    return value instanceof Message message ? message.toByteArray() : (byte[]) value;
  }
}
