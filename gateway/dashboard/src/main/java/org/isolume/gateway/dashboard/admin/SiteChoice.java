package org.isolume.gateway.dashboard.admin;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.gateway.access.Rights;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;

/** Shows and chooses the sites where a role holds. */
final class SiteChoice {
  static final String FIELD = "sites";

  private final Map<String, String> names;

  SiteChoice(Services services) {
    names = new SelectOptions(services).siteNames();
  }

  Label rights(Role role, List<String> siteIds) {
    return new Label(Labels.of(role), siteIds.isEmpty() ? "" : describe(siteIds));
  }

  String describe(List<String> siteIds) {
    return siteIds.stream().map(id -> names.getOrDefault(id, id)).collect(Collectors.joining(", "));
  }

  Field field(List<String> siteIds) {
    return Field.text(FIELD, "Only at these sites")
        .value(siteIds.stream().map(this::unambiguous).collect(Collectors.joining("; ")))
        .hint("Names, with ; between them. Empty means the whole fleet");
  }

  static List<String> chosen(FormValues form) {
    return Arrays.stream(form.text(FIELD).split(";", -1))
        .map(String::strip)
        .filter(site -> !site.isEmpty())
        .toList();
  }

  private String unambiguous(String id) {
    String name = names.getOrDefault(id, id);
    return name.contains(";")
            || names.containsKey(name)
            || names.values().stream().filter(name::equalsIgnoreCase).count() > 1
        ? id
        : name;
  }

  /** All of a caller's roles, such as "Physicist at North; Viewer". */
  String roles(Caller caller) {
    return Rights.of(caller).stream()
        .map(
            grant ->
                Labels.of(grant.getRole())
                    + (grant.getSiteIdsCount() == 0
                        ? ""
                        : " at " + describe(grant.getSiteIdsList())))
        .collect(Collectors.joining("; "));
  }
}
