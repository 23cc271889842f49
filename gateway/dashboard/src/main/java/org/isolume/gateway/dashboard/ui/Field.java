package org.isolume.gateway.dashboard.ui;

import com.google.protobuf.Message;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A form's control. {@code type} is an input's type, "select" or "textarea". */
public record Field(
    String type,
    String name,
    String label,
    String value,
    String hint,
    List<Option> options,
    Map<String, String> extras) {
  public record Option(String value, String text) {}

  record Choice(Option option, boolean chosen) {}

  public static Field of(String type, String name, String label) {
    return new Field(type, name, label, "", "", List.of(), Map.of());
  }

  public static Field text(String name, String label) {
    return of("text", name, label);
  }

  public static Field number(String name, String label) {
    return of("number", name, label).with("step", "any").with("min", "0");
  }

  public static Field password(String name, String label, String autocomplete) {
    return of("password", name, label).with("autocomplete", autocomplete);
  }

  /** A choice between two labels, of which the second is posted as "yes". */
  public static Field flag(String name, String label, String no, String yes, boolean set) {
    return select(name, label, no, List.of(new Option("yes", yes))).value(set ? "yes" : "");
  }

  public static Field search(String label, String placeholder) {
    return of("search", "q", label).with("placeholder", placeholder).with("aria-keyshortcuts", "/");
  }

  public static Field hidden(String name, String value) {
    return of("hidden", name, "").value(value);
  }

  /** Carries a message to the next page, since nothing is kept between them. */
  public static Field carrying(String name, Message message) {
    return hidden(name, Base64.getUrlEncoder().encodeToString(message.toByteArray()));
  }

  /** The fields after it start folded away under its label, unless the form was refused. */
  public static Field fold(String label) {
    return of("fold", "unfolded", label);
  }

  /** The version that a form was filled from; see {@link FormValues#version}. */
  public static Field version(long version) {
    return hidden("version", Long.toString(version));
  }

  public static Field select(String name, String label, List<Option> options) {
    return new Field("select", name, label, "", "", options, Map.of());
  }

  /** With a first option, of no value, that says {@code none}. */
  public static Field select(String name, String label, String none, List<Option> options) {
    return select(
        name, label, Stream.concat(Stream.of(new Option("", none)), options.stream()).toList());
  }

  /** One of the options must be chosen. */
  public static Field radio(String name, String label, List<Option> options) {
    return new Field("radio", name, label, "", "", options, Map.of());
  }

  public Field value(String text) {
    return new Field(type, name, label, text, hint, options, extras);
  }

  public Field hint(String text) {
    return new Field(type, name, label, value, text, options, extras);
  }

  public Field required() {
    return with("required", "");
  }

  /** Sets an attribute of the input. */
  public Field with(String attribute, String text) {
    Map<String, String> more = new TreeMap<>(extras);
    more.put(attribute, text);
    return new Field(type, name, label, value, hint, options, more);
  }

  // The rest are for the template.

  Map<String, Boolean> is() {
    return Stream.of("fold", "hidden", "radio", "select", "textarea")
        .collect(Collectors.toMap(each -> each, type::equals));
  }

  boolean wide() {
    return List.of("textarea", "search", "file").contains(type);
  }

  List<Choice> choices() {
    return options.stream().map(each -> new Choice(each, each.value().equals(value))).toList();
  }

  List<Attribute> attributes() {
    return extras.entrySet().stream().map(e -> new Attribute(e.getKey(), e.getValue())).toList();
  }

  record Attribute(String key, String value) {}
}
