package org.isolume.gateway.dashboard.ui;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.ui.Field.Option;
import org.isolume.v1.ListPoliciesRequest;
import org.isolume.v1.Policy;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.isolume.v1.UsePolicy;

/** The drop-down lists that several forms have. */
public record SelectOptions(Services services) {
  /** For a filter: every site that the user sees. */
  public Field site(String none) {
    return site(none, services.sites());
  }

  /** For a form that changes something: the sites where the user has the role that it needs. */
  public Field site(PageRequest request, RequiredRole role, String none) {
    return site(
        none,
        services.sites().stream().filter(site -> request.hasRole(role, site.getId())).toList());
  }

  private static Field site(String none, List<Site> sites) {
    return Field.select("site", "Site", none, options(sites, Site::getId, Site::getName));
  }

  /** The rooms of the sites where the user has this role. */
  public Field room(PageRequest request, RequiredRole role, String none) {
    Map<String, String> sites = siteNames();
    return Field.select(
        "room",
        "Room",
        none,
        options(
            services.rooms().stream()
                .filter(room -> request.hasRole(role, room.getSiteId()))
                .toList(),
            Room::getId,
            room -> Labels.joined(sites.getOrDefault(room.getSiteId(), ""), room.getName())));
  }

  public Map<String, String> siteNames() {
    return services.sites().stream().collect(Collectors.toMap(Site::getId, Site::getName));
  }

  public List<Option> uses() {
    return options(
        services.usePolicies(""), UsePolicy::getUse, use -> Labels.capitalize(use.getUse()));
  }

  public List<Option> builtInPolicies() {
    return options(
        services
            .compliance()
            .listPolicies(ListPoliciesRequest.getDefaultInstance())
            .getPoliciesList(),
        Policy::getId,
        Policy::getTitle);
  }

  public static List<Option> of(Enum<?>... constants) {
    return options(List.of(constants), Labels::key, Labels::of);
  }

  public static <T> List<Option> options(
      List<? extends T> items, Function<T, String> value, Function<T, String> text) {
    return items.stream().map(item -> new Option(value.apply(item), text.apply(item))).toList();
  }
}
