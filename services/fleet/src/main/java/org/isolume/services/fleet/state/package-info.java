/**
 * A display's state at any moment, worked out from its history; matching, trends and the overview.
 */
@NullMarked
package org.isolume.services.fleet.state;

import org.jspecify.annotations.NullMarked;
