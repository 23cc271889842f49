// The Display System SOP Class as dcmjs-dimse speaks it.
//   get PORT CALLED [KEYWORD...]  prints the status and the data set of an N-GET as JSON
//   serve PORT FILE               answers each N-GET with the data set that FILE then holds as JSON
const fs = require('fs');
const { Client, Dataset, Scp, Server, constants, log, requests, responses } = require('dcmjs-dimse');

const CLASS = '1.2.840.10008.5.1.1.40';
const [mode, port, target, ...keywords] = process.argv.slice(2);
log.setLevel('silent');

if (mode === 'get') {
  const request = new requests.NGetRequest(CLASS, CLASS + '.1', keywords);
  request.on('response', (response) => {
    const dataSet = response.hasDataset() ? response.getDataset().getElements() : {};
    console.log(JSON.stringify({ status: response.getStatus(), dataSet }));
  });
  const client = new Client();
  client.on('associationRejected', () => console.log('{"rejected": true}'));
  client.addRequest(request);
  client.send('127.0.0.1', Number(port), 'QA', target);
} else {
  class Workstation extends Scp {
    associationRequested(association) {
      for (const { id } of association.getPresentationContexts()) {
        association
          .getPresentationContext(id)
          .setResult(constants.PresentationContextResult.Accept, constants.TransferSyntax.ImplicitVRLittleEndian);
      }
      this.sendAssociationAccept();
    }

    nGetRequest(request, answer) {
      const response = responses.NGetResponse.fromRequest(request);
      response.setStatus(constants.Status.Success);
      response.setDataset(new Dataset(JSON.parse(fs.readFileSync(target, 'utf8'))));
      answer(response);
    }

    associationReleaseRequested() {
      this.sendAssociationReleaseResponse();
    }
  }
  const server = new Server(Workstation);
  server.on('networkError', () => {});
  server.listen(Number(port));
}
