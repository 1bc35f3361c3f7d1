<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <Stmt>
      <Id>2026-052</Id>
      <Acct><Id><IBAN>GB94BARC10201530093459</IBAN></Id></Acct>
      <Ntry>
        <Amt Ccy="GBP">500.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-13</Dt></BookgDt>
        <ValDt><Dt>2026-03-16</Dt></ValDt>
        <NtryDtls>
          <TxDtls>
            <Refs><EndToEndId>ACME-7731</EndToEndId></Refs>
            <RltdPties>
              <Dbtr><Pty><Nm>Acmé Energy</Nm></Pty></Dbtr>
              <DbtrAcct><Id><IBAN>GB29NWBK60161331926819</IBAN></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>March charges</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
