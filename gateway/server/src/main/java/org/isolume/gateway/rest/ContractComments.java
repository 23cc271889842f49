package org.isolume.gateway.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.Descriptors.GenericDescriptor;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The comments of the contracts, which protoc leaves out of the generated descriptors. They are
 * read from the {@code .proto} files in the contracts' jar.
 *
 * <p>As for protoc, a comment belongs to the declaration on the next line or, failing that, to the
 * one that ends before it on its own line. Only {@code //} comments are read.
 */
final class ContractComments {
  private static final Pattern TOKEN =
      Pattern.compile("//[^\\n]*|\"[^\"\\n]*\"|\\n\\s*\\n|[\\w.]+|[{};=\\n]");

  private final Map<FileDescriptor, Map<String, String>> files = new HashMap<>();

  /** Empty if the message, field, enum, value, service or method has no comment. */
  String of(GenericDescriptor declared) {
    return files
        .computeIfAbsent(declared.getFile(), ContractComments::read)
        .getOrDefault(declared.getFullName(), "");
  }

  /** Each comment by the full name of what it is about. */
  static Map<String, String> parse(String packageName, String source) {
    Map<String, String> comments = new HashMap<>();
    Deque<String> scopes = new ArrayDeque<>(List.of(packageName));
    List<String> words = new ArrayList<>();
    List<String> pending = new ArrayList<>();
    String endedOnThisLine = "";
    for (String token : TOKEN.matcher(source).results().map(MatchResult::group).toList()) {
      if (token.startsWith("//")) {
        if (endedOnThisLine.isEmpty()) {
          pending.add(token.substring(2).strip());
        } else {
          comments.putIfAbsent(endedOnThisLine, token.substring(2).strip());
        }
      } else if (token.startsWith("\n")) {
        endedOnThisLine = "";
        if (token.length() > 1) {
          pending.clear();
        }
      } else if (token.equals("{") || token.equals(";")) {
        String name = scopes.element() + "." + name(words);
        if (!pending.isEmpty()) {
          comments.put(name, String.join("\n", pending));
        }
        if (token.equals("{")) {
          // A oneof's fields are named as its message's own.
          scopes.push(words.indexOf("oneof") == 0 ? scopes.element() : name);
        }
        endedOnThisLine = name;
        words.clear();
        pending.clear();
      } else if (token.equals("}")) {
        scopes.pop();
        pending.clear();
      } else {
        words.add(token);
      }
    }
    return comments;
  }

  /** The word before the first "=", or else the one after the keyword. */
  private static String name(List<String> words) {
    int equals = words.indexOf("=");
    return equals > 0 ? words.get(equals - 1) : words.size() > 1 ? words.get(1) : "";
  }

  private static Map<String, String> read(FileDescriptor file) {
    try (InputStream in = ContractComments.class.getResourceAsStream("/" + file.getName())) {
      return in == null ? Map.of() : parse(file.getPackage(), new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
