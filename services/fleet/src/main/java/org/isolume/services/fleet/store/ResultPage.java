package org.isolume.services.fleet.store;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** The part of a list that a request asks for. */
public record ResultPage(int size, int offset) {
  private static final int DEFAULT_SIZE = 100;
  private static final int MAX_SIZE = 1000;

  public static ResultPage of(int size, String token) {
    if (size < 0) {
      throw new BadInputException("A page's size cannot be " + size + ".");
    }
    if (!token.matches("\\d{0,9}")) {
      throw new BadInputException(
          Text.quote(token) + " is not a page token from an earlier reply.");
    }
    return new ResultPage(
        size == 0 ? DEFAULT_SIZE : Math.min(size, MAX_SIZE),
        token.isEmpty() ? 0 : Integer.parseInt(token));
  }

  /** Ends a query. It asks for one row more, which shows whether another page follows. */
  public String clause() {
    return " limit " + (size + 1) + " offset " + offset;
  }

  /** Does to a whole list what {@link #clause} does to a query. */
  public <T> List<T> cut(List<T> all) {
    return all.stream().skip(offset).limit(size + 1L).toList();
  }

  public <T> List<T> items(List<T> rows) {
    return rows.subList(0, Math.min(size, rows.size()));
  }

  public String nextToken(List<?> rows) {
    return rows.size() > size ? Integer.toString(offset + size) : "";
  }
}
