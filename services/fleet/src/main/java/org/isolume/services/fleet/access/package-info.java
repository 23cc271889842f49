/** Accounts, sessions, tokens, enrolment and the audit trail. */
@NullMarked
package org.isolume.services.fleet.access;

import org.jspecify.annotations.NullMarked;
