/** The pages of signing in, accounts, tokens, alert routes and the audit trail. */
@NullMarked
package org.isolume.gateway.dashboard.admin;

import org.jspecify.annotations.NullMarked;
