package org.isolume.services.fleet.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.isolume.services.fleet.store.Sql;

/** The tables and columns of the schema, from the database's metadata. */
final class SchemaTables {
  private SchemaTables() {}

  /** Lists the tables, each after those that it refers to, and without the migrations' own. */
  static List<String> inOrder(Sql sql) {
    Set<String> waiting =
        new TreeSet<>(
            sql.texts(
                "select table_name from information_schema.tables where table_schema = current_schema and table_type = 'BASE TABLE' and table_name <> 'flyway_schema_history'"));
    List<Map.Entry<String, String>> references =
        sql.list(
            row -> Map.entry(row.getString(1), row.getString(2)),
            "select child.table_name, parent.table_name from information_schema.referential_constraints r"
                + " join information_schema.table_constraints child on child.constraint_schema = r.constraint_schema and child.constraint_name = r.constraint_name"
                + " join information_schema.table_constraints parent on parent.constraint_schema = r.unique_constraint_schema and parent.constraint_name = r.unique_constraint_name"
                + " where r.constraint_schema = current_schema and child.table_name <> parent.table_name");
    List<String> ordered = new ArrayList<>();
    while (!waiting.isEmpty()) {
      String next =
          waiting.stream()
              .filter(
                  table ->
                      references.stream()
                          .noneMatch(
                              to -> to.getKey().equals(table) && waiting.contains(to.getValue())))
              .findFirst()
              .orElseThrow(
                  () -> new IllegalStateException("Tables refer to each other: " + waiting));
      waiting.remove(next);
      ordered.add(next);
    }
    return ordered;
  }

  static List<String> columns(Sql sql, String table) {
    return columns(sql, table, "true");
  }

  /** Lists the columns whose values the database generates. */
  static List<String> identityColumns(Sql sql, String table) {
    return columns(sql, table, "is_identity = 'YES'");
  }

  private static List<String> columns(Sql sql, String table, String condition) {
    return sql.texts(
        "select column_name from information_schema.columns where table_schema = current_schema and table_name = ? and "
            + condition
            + " order by ordinal_position",
        table);
  }
}
