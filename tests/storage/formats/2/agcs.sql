-- head b2a3f4613a8ae9c169bda9feb26fc76d38f4b5c90e8d101f9c10cc9a6f424aaf
BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1772013600,1,'acme
','margin_call','current',2,30000.1,X'DE000DA475736572A461636D65AA72656769737465726564C3A5636F766572AB6D617267696E5F63616C6CA66C6564676572DC00158090908090A30A410AA4302E3030A4302E3030A4302E3030A4302E303001A4302E30300181A141CE000B4949A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D34A46B696E64A463617368A6616D6F756E74A836393939392E3930A76E6F746963657381AD7265706C656E6973686D656E7488A46B696E64AD7265706C656E6973686D656E74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A353439363536346661313636353531366239336637383935A96973737565645F6174CE699C1710AC64656C6976657265645F6174CE699C1710A57465726D7382A963616C6C5F64617973A132A963616C6C5F74696D65A831313A30303A3030A9646561646C696E657381AD63616C6C5F646561646C696E65CE699EC820A5636C6F636BCE699C1710A9646561646C696E65739193CE699EC820AB63616C6C5F706572696F64A0A56865617264CE699C1710A7656E746572656481A5636F76657292CE699C1710CE699C1710AB726571756972656D656E748EA26174CE695AF0F0A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030A463616C6C84A573696E6365CE699C1710A46B696E64AD7265706C656E6973686D656E74A663616C6C6564A93130303030302E3030A76368617267657392C0A4302E30301A05F37C',0,1771837200,6);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','agcs','gridcover 0.2.0, agcs 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 d2fc03c6, state ba97b979',1,0,1771837200,6,20,'b2a3f4613a8ae9c169bda9feb26fc76da3f4e244340f8bc369d722f8258fa450',16,7,'38f4b5c90e8d101f9c10cc9a6f424aaf5cb3ef538a25ff6c51b331f2bffa9a60',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:b4ef4a6a64e73dfd6ad87403','clock.ticked','',1767610800,1767610800,0,'{"id":"gridcover:clock:b4ef4a6a64e73dfd6ad87403","type":"clock.ticked","at":"2026-01-05T11:00:00Z","live":true}','2ac0a28f81bb531489d50c9b24cf0f0ef7a71d0a6d94dd3a9ea1cae7ad6553f5',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'2026-01-05T12.00-1','base_rate.set','',1749592800,1767610800,1,'{"id":"2026-01-05T12.00-1","type":"base_rate.set","at":"2025-06-10T22:00:00Z","rate":"1.53"}','b8b35810fda195c88a66c37b7b9022547206729586aab8da0aa3597bb0ab6162',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'2026-01-05T12.00-2','price.published','',1767308400,1767610800,1,'{"id":"2026-01-05T12.00-2","type":"price.published","at":"2026-01-01T23:00:00Z","price":"30"}','a9f472eb15f6fb3282db6b8a62a83c190c36841331db584a933d7ff3087c11c7',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'2026-01-05T12.00-3','user.registered','acme',1767567600,1767610800,0,'{"id":"2026-01-05T12.00-3","type":"user.registered","at":"2026-01-04T23:00:00Z","user":"acme"}','5a0c83eca27f22b9db6f78abc1ab0483ae7d3ff2261f86d046078b397bf8cfa9',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'2026-01-05T12.00-4','collateral.lodged','acme',1767567600,1767610800,0,'{"id":"2026-01-05T12.00-4","type":"collateral.lodged","at":"2026-01-04T23:00:00Z","user":"acme","collateral":"C","amount":"100000.00","kind":"cash"}','febe8a883d10956c190c6f7282be954f3fb41c3e8aa1d5142105b989e6c01c29',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'gridcover:notice:5ca4c23962a0ae2bdbcce6c0','notice.issued','acme',1767610800,1767610800,0,'{"id":"gridcover:notice:5ca4c23962a0ae2bdbcce6c0","type":"notice.issued","at":"2026-01-05T11:00:00Z","user":"acme","kind":"requirement","clause":"5","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","price":"30.00","forecast_price":"no"}}','378f570338976747f771858ce148a3032c24dbfee247a437bd81d79c8cb3173c',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'2026-02-02T10.00-1','invoice.issued','acme',1770022800,1770022800,0,'{"id":"2026-02-02T10.00-1","type":"invoice.issued","at":"2026-02-02T09:00:00Z","user":"acme","invoice":"A","amount":"30000.10","due":"2026-02-10"}','51b58e5a7d279dd567245bf3195852be95966e20cc81f3c4c41130b5a350dc8f',844);
INSERT INTO "gridcover_journal" VALUES(1,8,'gridcover:notice:082fda62f9721d9cd6c95bd0','notice.issued','acme',1770796800,1770796800,0,'{"id":"gridcover:notice:082fda62f9721d9cd6c95bd0","type":"notice.issued","at":"2026-02-11T08:00:00Z","user":"acme","kind":"payment_reminder","subject":"A","clause":"6.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","mutualised":"0.00","payment_grace_days":"7","invoice":"A","amount":"30000.10","due":"2026-02-10","cure":"Pay EUR 30,000.10 on invoice A.","deadline":"2026-02-18T09:00:00+01:00"}}','323ce7486950b582e5fa56750c67b1e5e9b37cae6db5d86e40f939c06e9a09ae',844);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:clock:1bc35155f7845c0512a178ce','clock.ticked','',1770796800,1770796800,0,'{"id":"gridcover:clock:1bc35155f7845c0512a178ce","type":"clock.ticked","at":"2026-02-11T08:00:00Z","live":true,"batch":1}','76c4192cac858b9ed206ffcc7483bc8f0e3119faa8f01600f2cb2ac22715ec61',NULL);
INSERT INTO "gridcover_journal" VALUES(1,10,'2026-02-12T10.00-1','payment.received','acme',1770732000,1770886800,0,'{"id":"2026-02-12T10.00-1","type":"payment.received","at":"2026-02-10T14:00:00Z","user":"acme","amount":"30000.10"}','c60cd944d294e9fa21e51935959a92791814022aead0934bf2be821b17210563',844);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:notice:a89c628cf26b9bf3239b3823','notice.issued','acme',1770886800,1770886800,1,'{"id":"gridcover:notice:a89c628cf26b9bf3239b3823","type":"notice.issued","at":"2026-02-12T09:00:00Z","user":"acme","kind":"withdrawal","subject":"gridcover:notice:082fda62f9721d9cd6c95bd0","clause":"6.1","facts":{"withdrawn_kind":"payment_reminder","withdrawn_subject":"A","withdrawn_issued_at":"2026-02-11T09:00:00+01:00"}}','84c806491b51c116f21752718a6c05dc0eabaaf8b7f6e821aa09bb35188ab76c',844);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:clock:3b1e9db9470000ce8c355a8f','clock.ticked','',1770886800,1770886800,0,'{"id":"gridcover:clock:3b1e9db9470000ce8c355a8f","type":"clock.ticked","at":"2026-02-12T09:00:00Z","live":true,"batch":2}','58c503ec2e819cc71941c07527b83f3f8fa306795fd48f7de97779d05a8467f9',NULL);
INSERT INTO "gridcover_journal" VALUES(1,13,'2026-02-13T10.00-1','event.voided','',1770973200,1770973200,1,'{"id":"2026-02-13T10.00-1","type":"event.voided","at":"2026-02-13T09:00:00Z","event":"2026-02-12T10.00-1"}','7971abf26b0febbc397eb092710a0635fda20511006284c49d44ae6ff81bb79f',NULL);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:93df57632a193913e7a3db8b','notice.issued','acme',1770973200,1770973200,0,'{"id":"gridcover:notice:93df57632a193913e7a3db8b","type":"notice.issued","at":"2026-02-13T09:00:00Z","user":"acme","kind":"payment_reminder","subject":"A","clause":"6.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","mutualised":"0.00","payment_grace_days":"7","invoice":"A","amount":"30000.10","due":"2026-02-10","cure":"Pay EUR 30,000.10 on invoice A.","deadline":"2026-02-20T10:00:00+01:00"}}','252c92c70a62584ba4f26e2e60cbac0dc6d94b1b244a9ff2c3be4884d590b9c7',844);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:clock:ccb8ef628a3af39066e8b705','clock.ticked','',1770973200,1770973200,0,'{"id":"gridcover:clock:ccb8ef628a3af39066e8b705","type":"clock.ticked","at":"2026-02-13T09:00:00Z","live":true,"batch":2}','f59e01ae565305474ab031f3cf64c30b081fadc006708a4f9323812fbfa3d2ab',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'2026-02-23T10.00-1','recovery.ordered','acme',1771837200,1771837200,1,'{"id":"2026-02-23T10.00-1","type":"recovery.ordered","at":"2026-02-23T09:00:00Z","user":"acme"}','094779b3eb2e9cb50b76e8de6b6167b1acfe34b2ae3ad3011ea6373c72e59c47',844);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:decision:fc3274b57e9af0f09ed6a131','decision.recorded','acme',1771837200,1771837200,0,'{"id":"gridcover:decision:fc3274b57e9af0f09ed6a131","type":"decision.recorded","at":"2026-02-23T09:00:00Z","user":"acme","event":"2026-02-23T10.00-1","draws":[{"user":"acme","source":"cash","name":"C","amount":"30000.10"}],"invoices":["A"]}','01af4678981016b6dbcc8e55d4ee3b032ab7814b617a38d6ad37188bc3b9d0fb',844);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:notice:1cd4daa05dbd4590fd356b24','notice.issued','acme',1771837200,1771837200,0,'{"id":"gridcover:notice:1cd4daa05dbd4590fd356b24","type":"notice.issued","at":"2026-02-23T09:00:00Z","user":"acme","kind":"draw","subject":"2026-02-23T10.00-1","clause":"6.2","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","mutualised":"0.00","drawn":"30000.10","draws":"30000.10 from cash C","drawn_for":"own"},"copies":["operator"]}','926e026c221b7963008d4d1dc3281672c7f8bb0f0057e27cf8c58857a7e98056',844);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:5496564fa1665516b93f7895','notice.issued','acme',1771837200,1771837200,0,'{"id":"gridcover:notice:5496564fa1665516b93f7895","type":"notice.issued","at":"2026-02-23T09:00:00Z","user":"acme","kind":"replenishment","clause":"6.3","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","mutualised":"0.00","call_days":"2","call_time":"11:00:00","missing":"30000.10","cure":"Lodge EUR 30,000.10 of collateral.","call":"this","deadline":"2026-02-24T23:59:59+01:00","call_deadline":"2026-02-25T11:00:00+01:00"}}','6a1d4308c3befe194274813e6dc196bfbf7e7789394c0d749741d5f9112b546d',844);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:1f925b45442f31e41bfee90e','clock.ticked','',1771837200,1771837200,0,'{"id":"gridcover:clock:1f925b45442f31e41bfee90e","type":"clock.ticked","at":"2026-02-23T09:00:00Z","live":true,"batch":4}','b2a3f4613a8ae9c169bda9feb26fc76da3f4e244340f8bc369d722f8258fa450',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1770764399,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"overdue","at":1770764399,"recorded_at":1770796800,"cause":"deadline due_date A","events":[],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','9873389deda3445fbd4ca304df1c1a6a53f85080e282b20cdf268dd983dd6cd7');
INSERT INTO "gridcover_log" VALUES(1,2,'acme',1770764399,1,'{"seq":2,"kind":"retraction","user":"acme","machine":"payment","source":"current","to":"overdue","at":1770764399,"recorded_at":1770886800,"cause":"payment.received 2026-02-12T10.00-1","events":["2026-02-12T10.00-1"],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012","retracts":1}','d3823c4958f9c05c774a788f0165136973bd663180816b735f2487682a0f653b');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1770764399,NULL,'{"seq":3,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"overdue","at":1770764399,"recorded_at":1770973200,"cause":"deadline due_date A","events":[],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','1b866ef23c1cc2d277af126b4ce0fc41aebca7e5f2470dffe86e294a50107aa9');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1771578000,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"payment","source":"overdue","to":"realisable","at":1771578000,"recorded_at":1771837200,"cause":"deadline payment_grace A","events":[],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','52a46b76be23d4ee0e79048b4ae9f141fbd837c53fa13a88206aac9efe028bf8');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1771837200,NULL,'{"seq":5,"kind":"draw","user":"acme","machine":"recovery","source":"cash","to":"drawn","at":1771837200,"recorded_at":1771837200,"cause":"recovery.ordered 2026-02-23T10.00-1","events":["2026-02-23T10.00-1"],"clause":"6.1(a)","figures":{"amount":"30000.10","instrument":"C"},"edition":"AGCS annex v8.0, 2012"}','dbd6059c5911da6910b4ee2d7ee5b91a071b4597daf6319907e6aad2b8e14713');
INSERT INTO "gridcover_log" VALUES(1,6,'acme',1771837200,NULL,'{"seq":6,"kind":"transition","user":"acme","machine":"payment","source":"realisable","to":"current","at":1771837200,"recorded_at":1771837200,"cause":"recovery.ordered 2026-02-23T10.00-1","events":["2026-02-23T10.00-1"],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','6765c957a214a987843c6f2a654804ca3a38e81b9b08e042ef13f2ef490fe8f0');
INSERT INTO "gridcover_log" VALUES(1,7,'acme',1771837200,NULL,'{"seq":7,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"margin_call","at":1771837200,"recorded_at":1771837200,"cause":"recovery.ordered 2026-02-23T10.00-1","events":["2026-02-23T10.00-1"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','38f4b5c90e8d101f9c10cc9a6f424aaf5cb3ef538a25ff6c51b331f2bffa9a60');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
INSERT INTO "gridcover_snapshots" VALUES(1,'acme',1771837200,X'DE000DA475736572A461636D65AA72656769737465726564C3A5636F766572AB6D617267696E5F63616C6CA66C6564676572DC00158090908090A30A410AA4302E3030A4302E3030A4302E3030A4302E303001A4302E30300181A141CE000B4949A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D34A46B696E64A463617368A6616D6F756E74A836393939392E3930A76E6F746963657381AD7265706C656E6973686D656E7488A46B696E64AD7265706C656E6973686D656E74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A353439363536346661313636353531366239336637383935A96973737565645F6174CE699C1710AC64656C6976657265645F6174CE699C1710A57465726D7382A963616C6C5F64617973A132A963616C6C5F74696D65A831313A30303A3030A9646561646C696E657381AD63616C6C5F646561646C696E65CE699EC820A5636C6F636BCE699C1710A9646561646C696E65739193CE699EC820AB63616C6C5F706572696F64A0A56865617264CE699C1710A7656E746572656481A5636F76657292CE699C1710CE699C1710AB726571756972656D656E748EA26174CE695AF0F0A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030A463616C6C84A573696E6365CE699C1710A46B696E64AD7265706C656E6973686D656E74A663616C6C6564A93130303030302E3030A76368617267657392C0A4302E30301A05F37C');
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
