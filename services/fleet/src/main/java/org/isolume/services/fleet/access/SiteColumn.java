package org.isolume.services.fleet.access;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.Site;

/** The column site_ids of an account, a token or a session: IDs with commas between them. */
final class SiteColumn {
  private static final int MAX_SITES = 60;

  private SiteColumn() {}

  /** From the names or IDs of sites that exist. */
  static String resolve(Sql sql, List<String> given) {
    RequestFields.range("The number of sites", given.size(), 0, MAX_SITES);
    List<Site> sites = sql.list(Sql.body(Site.parser()), "select body from site");
    return of(given.stream().map(site -> id(sites, site.strip())).distinct().toList());
  }

  static String of(List<String> ids) {
    return ids.stream().map(RequestFields::id).collect(Collectors.joining(","));
  }

  static List<String> read(ResultSet row) throws SQLException {
    String ids = row.getString("site_ids");
    return ids.isEmpty() ? List.of() : List.of(ids.split(",", -1));
  }

  /** To follow an audit event's subject. */
  static String subject(List<String> ids) {
    return ids.isEmpty() ? "" : " site_ids=" + of(ids);
  }

  private static String id(List<Site> sites, String given) {
    if (sites.stream().anyMatch(site -> site.getId().equals(given))) {
      return given;
    }
    List<String> named =
        sites.stream()
            .filter(site -> site.getName().equalsIgnoreCase(given))
            .map(Site::getId)
            .toList();
    if (named.isEmpty()) {
      throw RequestFields.notFound("site", given);
    }
    if (named.size() > 1) {
      throw new BadInputException(
          "Several sites are called " + Text.quote(given) + ". Give one of " + named + ".");
    }
    return named.get(0);
  }
}
