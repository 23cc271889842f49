/** Audit reports for a site and a period, and their sign-offs. */
@NullMarked
package org.isolume.services.fleet.audit;

import org.jspecify.annotations.NullMarked;
