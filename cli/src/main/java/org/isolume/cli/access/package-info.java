/** The commands for accounts, tokens, enrolment and the audit trail. */
@NullMarked
package org.isolume.cli.access;

import org.jspecify.annotations.NullMarked;
