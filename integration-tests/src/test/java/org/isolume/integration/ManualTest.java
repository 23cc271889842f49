package org.isolume.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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

  @Test
  void everyLinkLeadsSomewhereAndTheReadmeListsEveryPage() throws IOException {
    Path readme = Needs.checkout().resolve("README.md");
    List<Path> pages;
    try (Stream<Path> files = Files.list(readme.resolveSibling("docs"))) {
      pages = files.filter(file -> file.toString().endsWith(".md")).toList();
    }
    assertThat(readme)
        .content(UTF_8)
        .contains(pages.stream().map(page -> "(docs/" + page.getFileName() + ")").toList());
    List<String> broken = new ArrayList<>();
    for (Path page : Stream.concat(Stream.of(readme), pages.stream()).toList()) {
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

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .toList();
  }
}
