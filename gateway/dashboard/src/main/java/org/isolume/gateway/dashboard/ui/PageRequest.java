package org.isolume.gateway.dashboard.ui;

import com.google.protobuf.Timestamp;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.Rights;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.http.Requests;
import org.isolume.v1.Caller;
import org.isolume.v1.DisplayOverview;
import org.isolume.v1.TimeRange;

/** One request from a browser, in its user's time zone. */
public record PageRequest(HttpRequest<?> http, ZoneId zone) {
  private static final String REFUSAL_PAGE = "isolume.dashboard.refusal-page";
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("uuuu-MM-dd", Locale.ROOT);
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);

  /** The zone is from a cookie that the script sets, and otherwise the server's. */
  static PageRequest of(HttpRequest<?> http) {
    try {
      return new PageRequest(
          http,
          http.getCookies()
              .findCookie("zone")
              .map(cookie -> ZoneId.of(cookie.getValue()))
              .orElseGet(ZoneId::systemDefault));
    } catch (DateTimeException e) {
      return new PageRequest(http, ZoneId.systemDefault());
    }
  }

  public Caller caller() {
    return Requests.caller(http);
  }

  /**
   * Names the page that holds the posted form. If the controller then throws, {@link ErrorPages}
   * shows that page with the reason and with what was typed.
   */
  public void ifRefused(Supplier<Page> page) {
    http.setAttribute(REFUSAL_PAGE, page);
  }

  Optional<Page> refusalPage() {
    return http.getAttribute(REFUSAL_PAGE).map(page -> (Page) ((Supplier<?>) page).get());
  }

  /** Whether to show what needs this role at any site. This is not the access check. */
  public boolean hasRole(RequiredRole role) {
    return role.admits(caller());
  }

  /** The same at one site. An empty ID is that of the whole fleet, and of what is in no site. */
  public boolean hasRole(RequiredRole role, String siteId) {
    List<String> sites = Rights.narrowed(caller(), role).getSiteIdsList();
    return hasRole(role) && (sites.isEmpty() || sites.contains(siteId));
  }

  /** Whether the user is a physicist at the display's site. */
  public boolean mayChange(DisplayOverview display) {
    return hasRole(RequiredRole.PHYSICIST, display.getWorkstation().getSiteId());
  }

  /** Also true while a page is drawn again around a form that was refused. */
  public boolean isPosted() {
    return http.getMethod() == HttpMethod.POST;
  }

  public String path() {
    return Requests.target(http).replaceFirst("\\?.*", "");
  }

  public String query(String name) {
    return query(name, "");
  }

  String query(String name, String otherwise) {
    return Requests.query(http, name)
        .map(String::strip)
        .filter(text -> !text.isEmpty())
        .orElse(otherwise);
  }

  /** This page's address with one parameter changed, from the first page of its list. */
  public String with(String name, String value) {
    return at(path(), name, value);
  }

  /** The same for another path. An empty value leaves the parameter out. */
  public String at(String path, String name, String value) {
    Map<String, String> parameters = new HashMap<>();
    http.getParameters().names().forEach(key -> parameters.put(key, query(key)));
    parameters.remove("page");
    parameters.put(name, value);
    return Paths.withQuery(path, parameters);
  }

  /** Links to the first and the next page of a list, where there are such. */
  public List<Component> pager(String nextToken) {
    List<Component> links = new ArrayList<>();
    if (!query("page").isEmpty()) {
      links.add(new Link("First page", with("page", "")));
    }
    if (!nextToken.isEmpty()) {
      links.add(new Link("Next page", with("page", nextToken)));
    }
    return links.isEmpty() ? List.of() : List.of(new Actions(links));
  }

  /** The past moment that the page is asked for, if any. */
  public Optional<Timestamp> moment() {
    return FormValues.parseTime(query("at"), zone);
  }

  public String day(Timestamp time) {
    return format(time, DAY);
  }

  public String minute(Timestamp time) {
    return format(time, MINUTE);
  }

  /** The day alone if no more is known. It is the same day in every reader's zone. */
  public String when(Timestamp time, TimeRange range) {
    return range.getDay().isEmpty() ? minute(time) : DAY.format(LocalDate.parse(range.getDay()));
  }

  public String day(Timestamp time, TimeRange range) {
    return range.getDay().isEmpty() ? day(time) : when(time, range);
  }

  /** As a date or a date-and-time input has it; empty for a time that is not set. */
  public String inputValue(Timestamp time, boolean withTime) {
    return time.getSeconds() == 0
        ? ""
        : format(time, DateTimeFormatter.ofPattern(withTime ? "uuuu-MM-dd'T'HH:mm" : "uuuu-MM-dd"));
  }

  /** A table's cell. */
  public Label timeCell(Timestamp time) {
    return new Label(minute(time)).noWrap();
  }

  /** Such as "3 days ago", by the calendar. */
  public String daysFromNow(Timestamp time) {
    long days = ChronoUnit.DAYS.between(LocalDate.now(zone), zoned(time).toLocalDate());
    if (Math.abs(days) < 2) {
      return days == 0 ? "today" : days < 0 ? "yesterday" : "tomorrow";
    }
    return days < 0 ? -days + " days ago" : "in " + days + " days";
  }

  public ZonedDateTime zoned(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds()).atZone(zone);
  }

  private String format(Timestamp time, DateTimeFormatter format) {
    return time.getSeconds() == 0 ? Labels.NONE : format.format(zoned(time));
  }
}
