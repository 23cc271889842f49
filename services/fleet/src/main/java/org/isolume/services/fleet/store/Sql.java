package org.isolume.services.fleet.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.grpc.Status;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Statements on one connection. Values are bound to the question marks: text, numbers, booleans,
 * bytes and null as they are, a protobuf message as its bytes, and a collection of texts as an
 * array for {@code = any(?)}.
 */
public final class Sql {
  private static final int STREAMED_ROWS = 200;

  private final Connection connection;
  private final Database database;

  /** Makes a value from the current row. */
  @FunctionalInterface
  public interface Mapper<T> {
    T map(ResultSet row) throws SQLException;
  }

  /** Takes rows one at a time. */
  @FunctionalInterface
  public interface Visitor {
    void visit(ResultSet row) throws SQLException;
  }

  /** Carries a failed statement out to the transaction's owner. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final SQLException reason;

    Failure(SQLException reason) {
      super(reason);
      this.reason = reason;
    }

    SQLException reason() {
      return reason;
    }
  }

  Sql(Connection connection, Database database) {
    this.connection = connection;
    this.database = database;
  }

  /** The object of this type that was given to {@link Database#share}. */
  public <T> T shared(Class<T> type) {
    return database.shared(type);
  }

  /** Reads the protobuf message in the column "body". */
  public static <T> Mapper<T> body(Parser<T> parser) {
    return row -> parse(parser, row.getBytes("body"));
  }

  public static <T> T parse(Parser<T> parser, byte[] stored) {
    try {
      return parser.parseFrom(stored);
    } catch (InvalidProtocolBufferException e) {
      throw Status.DATA_LOSS
          .withDescription("A stored record is damaged. Run 'isolume fleet verify'.")
          .withCause(e)
          .asRuntimeException();
    }
  }

  /** The present, in milliseconds since 1970, which is how every time is stored. */
  public long now() {
    return database.clock().millis();
  }

  /** Whether the database is in this process, where a statement costs no round trip. */
  public boolean isEmbedded() {
    try {
      return connection.getMetaData().getDatabaseProductName().equals("H2");
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  /** Returns how many rows were changed. */
  public int update(String statement, @Nullable Object... values) {
    try (PreparedStatement prepared = connection.prepareStatement(statement)) {
      bind(prepared, Arrays.asList(values));
      return prepared.executeUpdate();
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  /** Runs one statement for each list of values, as one JDBC batch. */
  public void batch(String statement, List<? extends List<? extends @Nullable Object>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    try (PreparedStatement prepared = connection.prepareStatement(statement)) {
      for (List<? extends @Nullable Object> values : rows) {
        bind(prepared, values);
        prepared.addBatch();
      }
      prepared.executeBatch();
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  /**
   * Updates the row with an ID, or else inserts it.
   *
   * @param columns the other columns, with commas between them
   */
  public void put(String table, String id, String columns, @Nullable Object... values) {
    @Nullable Object[] all = Arrays.copyOf(values, values.length + 1);
    all[values.length] = id;
    if (update(
            "update " + table + " set " + columns.replace(",", " = ?,") + " = ? where id = ?", all)
        == 0) {
      update(
          "insert into "
              + table
              + " ("
              + columns
              + ", id) values ("
              + "?, ".repeat(values.length)
              + "?)",
          all);
    }
  }

  public <T> List<T> list(Mapper<T> mapper, String query, @Nullable Object... values) {
    List<T> found = new ArrayList<>();
    query(0, row -> found.add(mapper.map(row)), query, values);
    return found;
  }

  /** The first row, of a query that gives few. */
  public <T> Optional<T> first(Mapper<T> mapper, String query, @Nullable Object... values) {
    return list(mapper, query, values).stream().findFirst();
  }

  /** The first row's first column; zero for none or null. */
  public long number(String query, @Nullable Object... values) {
    return first(row -> row.getLong(1), query, values).orElse(0L);
  }

  /** The first column of every row. */
  public List<String> texts(String query, @Nullable Object... values) {
    return list(row -> row.getString(1), query, values);
  }

  /** Goes through the rows. In a transaction or snapshot, only a few are in memory at a time. */
  public void each(Visitor visitor, String query, @Nullable Object... values) {
    query(STREAMED_ROWS, visitor, query, values);
  }

  private void query(int fetchSize, Visitor visitor, String query, @Nullable Object... values) {
    try (PreparedStatement prepared = connection.prepareStatement(query)) {
      bind(prepared, Arrays.asList(values));
      prepared.setFetchSize(fetchSize);
      try (ResultSet rows = prepared.executeQuery()) {
        while (rows.next()) {
          visitor.visit(rows);
        }
      }
    } catch (SQLException e) {
      throw new Failure(e);
    }
  }

  private void bind(PreparedStatement statement, List<? extends @Nullable Object> values)
      throws SQLException {
    int index = 1;
    for (Object value : values) {
      if (value instanceof String text && text.indexOf(0) >= 0) {
        throw new BadInputException("Text may not hold the character NUL.");
      } else if (value instanceof Message message) {
        statement.setBytes(index, message.toByteArray());
      } else if (value instanceof ByteString bytes) {
        statement.setBytes(index, bytes.toByteArray());
      } else if (value instanceof Collection<?> texts) {
        statement.setArray(index, connection.createArrayOf("varchar", texts.toArray()));
      } else {
        statement.setObject(index, value);
      }
      index++;
    }
  }
}
