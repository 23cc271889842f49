package org.isolume.gateway.dashboard.admin;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.security.annotation.Secured;
import java.util.List;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.ui.AdminTab;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Badge;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.gateway.dashboard.ui.ListEditor;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.SelectOptions;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.Account;
import org.isolume.v1.CreateAccountRequest;
import org.isolume.v1.ListAccountsRequest;
import org.isolume.v1.Role;
import org.isolume.v1.SiteList;
import org.isolume.v1.UpdateAccountRequest;

/** The local accounts. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.ADMINISTRATOR)
record AccountController(Services services) {
  static final Field ROLE =
      Field.select(
          "role",
          "Role",
          SelectOptions.of(
              Role.ROLE_VIEWER, Role.ROLE_CLINICIAN, Role.ROLE_PHYSICIST, Role.ROLE_ADMINISTRATOR));

  private static final String PATH = "/admin/accounts";

  @Get(PATH)
  Page page(PageRequest request, @QueryValue(defaultValue = "") String edit) {
    List<Account> accounts =
        services.access().listAccounts(ListAccountsRequest.getDefaultInstance()).getAccountsList();
    SiteChoice sites = new SiteChoice(services);
    Table table =
        Table.of(
            List.of("Name", "Role", "Status", "Created", ""),
            accounts,
            each ->
                List.of(
                    new Label(each.getName()),
                    sites.rights(each.getRole(), each.getSiteIdsList()),
                    each.getDisabled()
                        ? new Badge(StatusStyle.UNKNOWN, "Disabled")
                        : new Badge(StatusStyle.COMPLIANT, "Enabled"),
                    request.timeCell(each.getCreateTime()),
                    new Actions(ListEditor.link(PATH, each.getName()))),
            "No accounts.");
    Account account =
        ListEditor.find(accounts, Account::getName, edit, Account.getDefaultInstance());
    Field password = Field.password("password", "Password", "new-password");
    HtmlForm form =
        edit.isEmpty()
            ? HtmlForm.post(
                PATH,
                "Add",
                Field.text("name", "Name").required().with("autocomplete", "off"),
                ROLE.hint("Viewers read; physicists also calibrate and set policies"),
                sites.field(List.of()),
                password.required().hint("At least 12 characters"))
            : HtmlForm.post(
                PATH + "/" + Paths.encode(edit),
                "Save",
                Field.hidden("id", edit),
                ROLE.value(Labels.key(account.getRole())),
                sites.field(account.getSiteIdsList()),
                password.hint("Empty keeps the present one"),
                Field.flag("disabled", "Status", "Enabled", "Disabled", account.getDisabled()));
    return AdminTab.ACCOUNTS
        .page(request)
        .add(
            ListEditor.layout(
                request.hasRole(RequiredRole.ADMINISTRATOR, ""),
                edit,
                table,
                edit.isEmpty() ? "an account" : edit,
                form));
  }

  @Post(PATH)
  HttpResponse<?> create(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> page(request, ""));
    services
        .access()
        .createAccount(
            CreateAccountRequest.newBuilder()
                .setName(form.text("name"))
                .setRole(form.choice("role", Role.ROLE_VIEWER))
                .addAllSites(SiteChoice.chosen(form))
                .setPassword(form.raw("password"))
                .build());
    return Responses.redirect(PATH);
  }

  @Post(PATH + "/{id}")
  HttpResponse<?> update(PageRequest request, @PathVariable String id, @Body FormValues form) {
    request.ifRefused(() -> page(request, id));
    UpdateAccountRequest.Builder call =
        UpdateAccountRequest.newBuilder()
            .setName(id)
            .setRole(form.choice("role", Role.ROLE_VIEWER))
            .setDisabled(form.flag("disabled"));
    // A form from before there were sites must not widen the account to the whole fleet.
    if (form.fields() != null && form.fields().containsKey(SiteChoice.FIELD)) {
      call.setSites(SiteList.newBuilder().addAllSites(SiteChoice.chosen(form)));
    }
    if (!form.raw("password").isEmpty()) {
      call.setPassword(form.raw("password"));
    }
    services.access().updateAccount(call.build());
    return Responses.redirect(PATH);
  }
}
