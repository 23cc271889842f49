package org.isolume.services.fleet.link;

import io.grpc.Status;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.access.Secrets;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CheckLink;
import org.isolume.v1.CreateCheckLinkRequest;
import org.isolume.v1.CreateCheckLinkResponse;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.RevokeCheckLinkRequest;

/** The stored links. A link's secret is kept only as a hash. */
final class CheckLinkRepository {
  private static final int DEFAULT_HOURS = 72;
  private static final int MAX_HOURS = 720;
  private static final int LISTED = 50;

  private CheckLinkRepository() {}

  static CreateCheckLinkResponse create(Sql sql, CreateCheckLinkRequest request) {
    FleetDisplay display = Displays.get(sql, request.getDisplayId());
    if (display.getRetired()) {
      throw RequestFields.cannot("The display is retired.");
    }
    int hours = request.getHours() == 0 ? DEFAULT_HOURS : request.getHours();
    RequestFields.range("The hours that a link lasts", hours, 1, MAX_HOURS);
    CheckLink link =
        CheckLink.newBuilder()
            .setId(RequestFields.newId())
            .setDisplayId(display.getId())
            .setColors(
                switch (request.getColors()) {
                  case GRAYS, STAINS -> request.getColors();
                  case COLORS_UNSPECIFIED ->
                      display.getUse().equals("pathology")
                          ? CheckLink.Colors.STAINS
                          : CheckLink.Colors.GRAYS;
                  case UNRECOGNIZED ->
                      throw new BadInputException("A link's colours are GRAYS or STAINS.");
                })
            .setReader(RequestFields.name("The reader's name", request.getReader()))
            .setCreatedBy(Callers.current().getName())
            .setCreatedAt(Times.stamp(sql.now()))
            .setExpiresAt(Times.stamp(sql.now() + hours * Times.HOUR))
            .setStatus(CheckLink.Status.OPEN)
            .build();
    String secret = Secrets.code();
    sql.update(
        "insert into check_link (id, display_id, secret_hash, created_at, body) values (?, ?, ?, ?, ?)",
        link.getId(),
        display.getId(),
        Secrets.hashOfCode(secret),
        sql.now(),
        link);
    // A browser sends no fragment, so the secret is in no proxy's log.
    return CreateCheckLinkResponse.newBuilder()
        .setLink(link)
        .setPath("/screen-check#" + secret)
        .build();
  }

  static List<CheckLink> list(Sql sql, String displayId) {
    return sql.list(
        reader(sql),
        "select body from check_link where display_id = ? order by created_at desc, id limit "
            + LISTED,
        Displays.get(sql, displayId).getId());
  }

  static CheckLink revoke(Sql sql, RevokeCheckLinkRequest request) {
    CheckLink link =
        sql.first(
                reader(sql),
                "select body from check_link where id = ? and display_id = ? for update",
                request.getLink(),
                request.getDisplayId())
            .orElseThrow(
                () ->
                    RequestFields.notFound("link of this display with the ID", request.getLink()));
    return link.getStatus() == CheckLink.Status.OPEN
        ? save(sql, link.toBuilder().setStatus(CheckLink.Status.REVOKED).build())
        : link;
  }

  /** The link of a secret, locked until the commit. Refuses one that is no longer open. */
  static CheckLink lockOpen(Sql sql, String secret) {
    CheckLink link =
        sql.first(
                reader(sql),
                "select body from check_link where secret_hash = ? for update",
                Secrets.hashOfCode(secret))
            .orElseThrow(
                () ->
                    Status.NOT_FOUND
                        .withDescription("This link is not known. Check that all of it was copied.")
                        .asRuntimeException());
    if (Displays.get(sql, link.getDisplayId()).getRetired()) {
      throw RequestFields.cannot("This link's display is retired.");
    }
    return switch (link.getStatus()) {
      case OPEN -> link;
      case PASSED ->
          throw RequestFields.cannot("This link's check has been passed, and is on record.");
      case FAILED ->
          throw RequestFields.cannot(
              "This link has no attempts left. Tell the person who sent it.");
      case EXPIRED -> throw RequestFields.cannot("This link has expired. Ask for a new one.");
      default -> throw RequestFields.cannot("This link was withdrawn. Ask for a new one.");
    };
  }

  /** Also drops the targets that were waiting for answers. */
  static CheckLink save(Sql sql, CheckLink link) {
    sql.update(
        "update check_link set body = ?, secret_targets = '' where id = ?", link, link.getId());
    return link;
  }

  private static Sql.Mapper<CheckLink> reader(Sql sql) {
    return row -> {
      CheckLink link = Sql.body(CheckLink.parser()).map(row);
      return link.getStatus() == CheckLink.Status.OPEN
              && sql.now() >= Times.millis(link.getExpiresAt())
          ? link.toBuilder().setStatus(CheckLink.Status.EXPIRED).build()
          : link;
    };
  }
}
