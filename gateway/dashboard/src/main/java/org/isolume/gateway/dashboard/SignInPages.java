package org.isolume.gateway.dashboard;

import org.isolume.core.BadInputException;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.dashboard.Component.Card;
import org.isolume.gateway.dashboard.Component.Fact;
import org.isolume.gateway.dashboard.Component.Facts;
import org.isolume.gateway.http.Form;
import org.isolume.gateway.http.Response;
import org.isolume.gateway.http.Sessions;
import org.isolume.v1.Caller;
import org.isolume.v1.ChangePasswordRequest;

/** Signing in and out, and changing one's own password. */
record SignInPages(Services services, Sessions sessions) {
  void addTo(Routes routes) {
    routes.page("/sign-in", RequiredRole.ANYONE, SignInPages::signInPage);
    routes.post("/sign-in", RequiredRole.ANYONE, this::signIn, SignInPages::signInPage);
    routes.post(
        "/sign-out",
        RequiredRole.VIEWER,
        visit -> sessions.signOut(visit.request(), Response.redirect("/sign-in")),
        SignInPages::account);
    routes.page("/account", RequiredRole.VIEWER, SignInPages::account);
    routes.post("/account", RequiredRole.VIEWER, this::changePassword, SignInPages::account);
  }

  private static Page signInPage(PageRequest visit) {
    String subtitle =
        visit.query("changed").isEmpty()
            ? "Calibration and QA for medical displays"
            : "Your password is changed. Sign in with the new one.";
    return new Page(Section.NONE, "Sign in", subtitle)
        .add(
            new Card(
                "",
                Inputs.post(
                    "/sign-in",
                    "Sign in",
                    Field.hidden("next", visit.query("next", "/")),
                    Field.text("name", "Name")
                        .required()
                        .with("autofocus", "")
                        .with("autocapitalize", "none")
                        .with("autocomplete", "username"),
                    Field.password("password", "Password", "current-password").required())));
  }

  private Response signIn(PageRequest visit) {
    return sessions.signIn(
        visit.request(),
        visit.field("name"),
        visit.form().text("password"),
        Response.redirect(visit.field("next")));
  }

  private static Page account(PageRequest visit) {
    Caller caller = visit.request().caller();
    return new Page(Section.NONE, caller.getName(), Labels.of(caller.getRole()))
        .add(
            new Card(
                "Change your password",
                Inputs.post(
                    "/account",
                    "Change password",
                    Field.password("current", "Present password", "current-password").required(),
                    Field.password("new", "New password", "new-password")
                        .required()
                        .hint("At least 12 characters"),
                    Field.password("again", "New password again", "new-password").required())),
            new Card(
                "Keys",
                new Facts(
                    new Fact("/", "Search"),
                    new Fact("j and k", "Next and previous row; Enter opens it"),
                    new Fact("t", "Light or dark theme"))));
  }

  private Response changePassword(PageRequest visit) {
    Form form = visit.form();
    if (!form.text("new").equals(form.text("again"))) {
      throw new BadInputException("The two new passwords differ.");
    }
    services
        .access()
        .changePassword(
            ChangePasswordRequest.newBuilder()
                .setCurrentPassword(form.text("current"))
                .setNewPassword(form.text("new"))
                .build());
    return Response.redirect("/sign-in?changed=yes");
  }
}
