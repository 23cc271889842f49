package org.isolume.gateway.dashboard;

import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Actions;
import org.isolume.gateway.dashboard.Component.Label;
import org.isolume.gateway.dashboard.Component.Link;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.Request;

/** One request from a browser, in its user's time zone. */
record PageRequest(Request request, ZoneId zone) {
  private static final Pattern ZONE_COOKIE = Pattern.compile("(?:^|; )zone=([\\w/+-]{1,64})");
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
  private static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm", Locale.ENGLISH);

  static PageRequest of(Request request) {
    Matcher cookie = ZONE_COOKIE.matcher(request.header("Cookie").orElse(""));
    try {
      return new PageRequest(
          request, cookie.find() ? ZoneId.of(cookie.group(1)) : ZoneId.systemDefault());
    } catch (DateTimeException e) {
      return new PageRequest(request, ZoneId.systemDefault());
    }
  }

  /** Whether to offer what takes this role. The gateway is what enforces it. */
  boolean may(RequiredRole permit) {
    return permit.admits(request.caller().getRole());
  }

  /** Also true while a page is drawn again around a form that was refused. */
  boolean isPosted() {
    return request.method().equals("POST");
  }

  String path() {
    return request.target().replaceFirst("\\?.*", "");
  }

  /** The {@code {id}} in the route. */
  String id() {
    return request.pathParameter("id");
  }

  String query(String name) {
    return query(name, "");
  }

  String query(String name, String otherwise) {
    return request.query(name).map(String::strip).filter(text -> !text.isEmpty()).orElse(otherwise);
  }

  /** This page's address with one parameter changed, from the first page of its list. */
  String with(String name, String value) {
    return at(path(), name, value);
  }

  /** The same for another path. An empty value leaves the parameter out. */
  String at(String path, String name, String value) {
    Map<String, String> parameters = new TreeMap<>();
    request.query().keySet().forEach(key -> parameters.put(key, query(key)));
    parameters.remove("page");
    parameters.put(name, value);
    String query =
        parameters.entrySet().stream()
            .filter(entry -> !entry.getValue().isEmpty())
            .map(entry -> Paths.encode(entry.getKey()) + "=" + Paths.encode(entry.getValue()))
            .collect(Collectors.joining("&"));
    return query.isEmpty() ? path : path + "?" + query;
  }

  /** Links to the first and the next page of a list, where there are such. */
  List<Component> pager(String nextToken) {
    List<Component> links = new ArrayList<>();
    if (!query("page").isEmpty()) {
      links.add(new Link("First page", with("page", "")));
    }
    if (!nextToken.isEmpty()) {
      links.add(new Link("Next page", with("page", nextToken)));
    }
    return links.isEmpty() ? List.of() : List.of(new Actions(links));
  }

  Form form() {
    try {
      return request.form();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A posted field, without the space around it. */
  String field(String name) {
    return form().text(name).strip();
  }

  /** See {@link Field#flag}. */
  boolean flag(String name) {
    return field(name).equals("yes");
  }

  Optional<Double> number(String name, String what) {
    return FormValues.number(field(name), what);
  }

  Optional<Timestamp> time(String name) {
    return FormValues.time(field(name), zone);
  }

  /** The past moment that the page is asked for, if any. */
  Optional<Timestamp> moment() {
    return FormValues.time(query("at"), zone);
  }

  String day(Timestamp time) {
    return format(time, DAY);
  }

  String minute(Timestamp time) {
    return format(time, MINUTE);
  }

  /** As a date or a date-and-time input has it; empty for a time that is not set. */
  String input(Timestamp time, boolean withTime) {
    return time.getSeconds() == 0
        ? ""
        : format(time, DateTimeFormatter.ofPattern(withTime ? "uuuu-MM-dd'T'HH:mm" : "uuuu-MM-dd"));
  }

  /** A table's cell. */
  Label when(Timestamp time) {
    return new Label(minute(time)).unbroken();
  }

  /** Such as "3 days ago", by the calendar. */
  String daysFromNow(Timestamp time) {
    long days = ChronoUnit.DAYS.between(LocalDate.now(zone), local(time).toLocalDate());
    if (Math.abs(days) < 2) {
      return days == 0 ? "today" : days < 0 ? "yesterday" : "tomorrow";
    }
    return days < 0 ? -days + " days ago" : "in " + days + " days";
  }

  ZonedDateTime local(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds()).atZone(zone);
  }

  private String format(Timestamp time, DateTimeFormatter format) {
    return time.getSeconds() == 0 ? Labels.NONE : format.format(local(time));
  }
}
