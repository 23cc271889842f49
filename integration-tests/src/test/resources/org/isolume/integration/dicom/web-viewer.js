// Does what a web viewer does, with dicomweb-client, and prints each answer as JSON.
// Usage: web-viewer.js URL STUDY [TOKEN]
global.XMLHttpRequest = require('xhr2');
const { createHash } = require('crypto');
const { api } = require('dicomweb-client');

const [url, studyInstanceUID, token] = process.argv.slice(2);
const headers = token ? { Authorization: `Bearer ${token}` } : {};
const client = new api.DICOMwebClient({ url, headers, verbose: false });
const digest = (part) => `${part.byteLength} ${createHash('sha256').update(Buffer.from(part)).digest('hex')}`;

async function main() {
  const study = { studyInstanceUID };
  const answers = {
    studies: await client.searchForStudies(),
    byPatient: await client.searchForStudies({ queryParams: { PatientID: 'SECRET*', limit: 5 } }),
    nobody: await client.searchForStudies({ queryParams: { PatientID: 'NOBODY' } }),
    series: await client.searchForSeries(study),
    instances: await client.searchForInstances(study),
    studyMetadata: await client.retrieveStudyMetadata(study),
  };
  const series = { ...study, seriesInstanceUID: answers.series[0]['0020000E'].Value[0] };
  const instance = { ...series, sopInstanceUID: answers.instances[0]['00080018'].Value[0] };
  answers.seriesMetadata = await client.retrieveSeriesMetadata(series);
  answers.instanceMetadata = await client.retrieveInstanceMetadata(instance);
  answers.study = (await client.retrieveStudy(study)).map(digest);
  answers.wholeSeries = (await client.retrieveSeries(series)).map(digest);
  answers.instance = digest(await client.retrieveInstance(instance));
  answers.frames = (await client.retrieveInstanceFrames({ ...instance, frameNumbers: [2, 1] })).map(digest);
  const { BulkDataURI } = answers.instanceMetadata[0]['7FE00010'];
  answers.bulk = (await client.retrieveBulkData({ BulkDataURI })).map(digest);
  answers.missing = await client.retrieveInstance({ ...series, sopInstanceUID: '1.2.3' }).catch((e) => e.status);
  console.log(JSON.stringify(answers));
}

main().catch((error) => {
  console.error(error.message, error.status, error.request && error.request.responseURL);
  process.exit(1);
});
