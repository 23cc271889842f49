package org.isolume.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;

class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern SOURCE_LINK = Pattern.compile("\\[`(\\w+)`]\\(([^)]*\\.java)\\)");

  @Test
  void everyLinkLeadsSomewhereAndTheIndexListsEveryPage() throws IOException {
    List<Path> pages = pages();
    Path docs = Needs.checkout().resolve("docs");
    assertThat(docs.resolve("README.md"))
        .content(UTF_8)
        .contains(
            pages.stream()
                .filter(page -> page.startsWith(docs) && !page.endsWith("README.md"))
                .map(page -> "(" + docs.relativize(page) + ")")
                .map(link -> link.replace(File.separatorChar, '/'))
                .toList());
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
        Path linked = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(linked)
            || (link.group(2) != null && !anchors(linked).contains(link.group(2)))) {
          broken.add(page.getFileName() + " " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void aLinkToASourceFileHasItsName() throws IOException {
    for (Path page : pages()) {
      for (Matcher link = SOURCE_LINK.matcher(Files.readString(page)); link.find(); ) {
        assertThat(link.group(2)).as("%s", page).endsWith("/" + link.group(1) + ".java");
      }
    }
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(Needs.checkout());
        Stream<Path> docs = Files.walk(Needs.checkout().resolve("docs"))) {
      return Stream.concat(top, docs).filter(file -> file.toString().endsWith(".md")).toList();
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .toList();
  }
}
