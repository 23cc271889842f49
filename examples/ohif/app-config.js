// OHIF 3.12 behind the Isolume gateway. Put this file in place of OHIF's own app-config.js.
// docs/guides/ohif.md explains it.
(() => {
  const GATEWAY = 'https://qa.example.org';
  // From 'isolume token add ohif --role clinician'. It opens every study to whoever can load this
  // file, so serve OHIF only to people who have signed in.
  const TOKEN = 'CLINICIAN_TOKEN';
  // The attributes of the script's tag. docs/reference/viewer-script.md lists them.
  const TAG = { use: 'diagnostic' };

  const authorization = `Bearer ${TOKEN}`;

  const script = document.createElement('script');
  script.src = `${GATEWAY}/viewer/isolume.js`;
  Object.assign(script.dataset, TAG);
  const loaded = new Promise(resolve => script.addEventListener('load', resolve));
  document.head.append(script);

  // OHIF measures its panels against the whole window, of which the mark or the banner takes a strip.
  const style = document.createElement('style');
  style.textContent = `
    .h-screen { height: calc(100vh - var(--isolume-height, 0px)) !important; }
    [style*="100vh"] { height: calc(100vh - 52px - var(--isolume-height, 0px)) !important; }`;
  document.head.append(style);

  const report = studies => loaded.then(() => window.isolume.opened(studies, authorization));
  let subscription;

  const isolume = {
    id: 'isolume',
    // OHIF has no setting for a token.
    preRegistration({ servicesManager }) {
      servicesManager.services.userAuthenticationService.setServiceImplementation({
        getAuthorizationHeader: () => ({ Authorization: authorization }),
      });
    },
    // Reports the studies that the viewports show, priors included.
    onModeEnter({ servicesManager }) {
      const { displaySetService, viewportGridService } = servicesManager.services;
      subscription = viewportGridService.subscribe(viewportGridService.EVENTS.GRID_STATE_CHANGED, ({ state }) =>
        report(
          [...state.viewports.values()]
            .flatMap(viewport => viewport.displaySetInstanceUIDs ?? [])
            .map(uid => displaySetService.getDisplaySetByUID(uid)?.StudyInstanceUID)
            .filter(Boolean)
        )
      );
    },
    onModeExit() {
      subscription?.unsubscribe();
      report([]);
    },
  };

  window.config = {
    routerBasename: '/',
    extensions: [isolume],
    modes: [],
    showStudyList: true,
    defaultDataSourceName: 'isolume',
    dataSources: [
      {
        namespace: '@ohif/extension-default.dataSourcesModule.dicomweb',
        sourceName: 'isolume',
        configuration: {
          name: 'isolume',
          qidoRoot: `${GATEWAY}/dicom-web`,
          wadoRoot: `${GATEWAY}/dicom-web`,
          imageRendering: 'wadors',
          thumbnailRendering: 'wadors',
          enableStudyLazyLoad: true,
          qidoSupportsIncludeField: true,
          supportsWildcard: true,
          omitQuotationForMultipartRequest: true,
          bulkDataURI: { enabled: true },
        },
      },
    ],
  };
})();
