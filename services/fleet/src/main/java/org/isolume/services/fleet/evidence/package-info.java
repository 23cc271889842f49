/** What a display's history shows at one moment: its configuration, and the tests that stand. */
@NullMarked
package org.isolume.services.fleet.evidence;

import org.jspecify.annotations.NullMarked;
