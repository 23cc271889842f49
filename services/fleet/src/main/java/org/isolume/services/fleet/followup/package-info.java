/** The owner, date, ticket and notes of a display that is not fit to read on. */
@NullMarked
package org.isolume.services.fleet.followup;

import org.jspecify.annotations.NullMarked;
