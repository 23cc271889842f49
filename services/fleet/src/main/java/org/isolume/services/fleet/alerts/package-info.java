/** Alerts, and their way out by webhook and e-mail. */
@NullMarked
package org.isolume.services.fleet.alerts;

import org.jspecify.annotations.NullMarked;
