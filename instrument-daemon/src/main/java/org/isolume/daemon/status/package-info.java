/** What the person at the workstation is told: the tray icon and the notices. */
@NullMarked
package org.isolume.daemon.status;

import org.jspecify.annotations.NullMarked;
