package org.isolume.gateway.http;

/** Signs browsers in and out. A session is good on every replica of the gateway. */
public interface Sessions {
  /**
   * Adds a new session's cookie to a response.
   *
   * @throws HttpProblem 401 for a wrong name or password, 429 after too many of those
   */
  Response signIn(Request request, String name, String password, Response next);

  /** Ends the request's session, and has the response clear its cookie. */
  Response signOut(Request request, Response next);
}
