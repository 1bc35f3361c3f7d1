-- head 4abaf4bc4d708b859580d4f738ee1b0af890b8746361b8f6756e7bd697f063e4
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
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1771973999,1,'acme
','margin_call','current',2,30000.1,X'DE000BA475736572A461636D65AA72656769737465726564C3A5636F766572AB6D617267696E5F63616C6CA66C65646765729980909080A30A410AA4302E3030A4302E3030A4302E303001AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D34A46B696E64A463617368A6616D6F756E74A836393939392E3930A76E6F746963657381AD7265706C656E6973686D656E7486A46B696E64AD7265706C656E6973686D656E74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A353439363536346661313636353531366239336637383935A96973737565645F6174CE699C1710AC64656C6976657265645F6174CE699C1710A5636C6F636BCE699C1710A9646561646C696E65739193CE699E2D6FAB63616C6C5F706572696F64A0AB726571756972656D656E748EA26174CE695AF0F0A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030A463616C6C83A573696E6365CE699C1710A46B696E64AD7265706C656E6973686D656E74A663616C6C6564A93130303030302E30306DA4AA64');
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('1');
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
	log_hash TEXT NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','agcs','gridcover 0.1.0, agcs 0.1.0 revision 1, holidays 0.111, state a6a5ecb3',1,0,1771837200,6,20,'4abaf4bc4d708b859580d4f738ee1b0a232b4fc8e2affb7412fd2482f8e980a3',16,7,'f890b8746361b8f6756e7bd697f063e48f39fc8bd8f37786ea54ce6ca703cfe9');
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
INSERT INTO "gridcover_journal" VALUES(1,6,'gridcover:notice:5ca4c23962a0ae2bdbcce6c0','notice.issued','acme',1767610800,1767610800,0,'{"id":"gridcover:notice:5ca4c23962a0ae2bdbcce6c0","type":"notice.issued","at":"2026-01-05T11:00:00Z","user":"acme","kind":"requirement","clause":"5","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","price":"30.00","forecast_price":"no"}}','aae928e7908399d1ad2a8d1e6095698d978a05bff4b1e4ed6407135b34bf8f4d',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'2026-02-02T10.00-1','invoice.issued','acme',1770022800,1770022800,0,'{"id":"2026-02-02T10.00-1","type":"invoice.issued","at":"2026-02-02T09:00:00Z","user":"acme","invoice":"A","amount":"30000.10","due":"2026-02-10"}','0e2e594b65e26b34c9fa259860337507cdcd4951fb0be271aa8e9afc7f9a54ab',844);
INSERT INTO "gridcover_journal" VALUES(1,8,'gridcover:notice:082fda62f9721d9cd6c95bd0','notice.issued','acme',1770796800,1770796800,0,'{"id":"gridcover:notice:082fda62f9721d9cd6c95bd0","type":"notice.issued","at":"2026-02-11T08:00:00Z","user":"acme","kind":"payment_reminder","subject":"A","clause":"6.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","invoice":"A","amount":"30000.10","due":"2026-02-10","cure":"Pay EUR 30,000.10 on invoice A.","deadline":"2026-02-18T09:00:00+01:00"}}','106a0d987cbaf230d687174f1c5cb4687345ded75ef563279d0995afe27adb73',844);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:clock:473ec7a181d7619850632c8e','clock.ticked','',1770796800,1770796800,0,'{"id":"gridcover:clock:473ec7a181d7619850632c8e","type":"clock.ticked","at":"2026-02-11T08:00:00Z","live":true,"batch":1}','11d3d6e444e506706723ac1e80000318b146c37f822f2a06cfa7d0c1016026f1',NULL);
INSERT INTO "gridcover_journal" VALUES(1,10,'2026-02-12T10.00-1','payment.received','acme',1770732000,1770886800,0,'{"id":"2026-02-12T10.00-1","type":"payment.received","at":"2026-02-10T14:00:00Z","user":"acme","amount":"30000.10"}','c4fd819d5a72fa57ebfd67c13886d9424485f21f2e414a71649876c2ed68b2bc',844);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:notice:a89c628cf26b9bf3239b3823','notice.issued','acme',1770886800,1770886800,1,'{"id":"gridcover:notice:a89c628cf26b9bf3239b3823","type":"notice.issued","at":"2026-02-12T09:00:00Z","user":"acme","kind":"withdrawal","subject":"gridcover:notice:082fda62f9721d9cd6c95bd0","clause":"6.1","facts":{"withdrawn_kind":"payment_reminder","withdrawn_subject":"A","withdrawn_issued_at":"2026-02-11T09:00:00+01:00"}}','8c0a9cca899278cfc2296b1076f0d9f0ca4d4f2460f68ae2c797393dcec67ca8',844);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:clock:f5bcda24f7437e8112f82353','clock.ticked','',1770886800,1770886800,0,'{"id":"gridcover:clock:f5bcda24f7437e8112f82353","type":"clock.ticked","at":"2026-02-12T09:00:00Z","live":true,"batch":2}','845ec5489a931a1dcb3af865205bd6279232831e4e3a453f54d71077ec67b532',NULL);
INSERT INTO "gridcover_journal" VALUES(1,13,'2026-02-13T10.00-1','event.voided','',1770973200,1770973200,1,'{"id":"2026-02-13T10.00-1","type":"event.voided","at":"2026-02-13T09:00:00Z","event":"2026-02-12T10.00-1"}','71a42c6d39b837cc4c100feea040aa53e3950abacf2cf94b988e317e3405ac3c',NULL);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:93df57632a193913e7a3db8b','notice.issued','acme',1770973200,1770973200,0,'{"id":"gridcover:notice:93df57632a193913e7a3db8b","type":"notice.issued","at":"2026-02-13T09:00:00Z","user":"acme","kind":"payment_reminder","subject":"A","clause":"6.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","invoice":"A","amount":"30000.10","due":"2026-02-10","cure":"Pay EUR 30,000.10 on invoice A.","deadline":"2026-02-20T10:00:00+01:00"}}','73b49769b352f7405a0cb9759e3fa43c746faf1ab141e2492d49daec713ba06c',844);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:clock:e5f2b2f2ab0428011543e5f6','clock.ticked','',1770973200,1770973200,0,'{"id":"gridcover:clock:e5f2b2f2ab0428011543e5f6","type":"clock.ticked","at":"2026-02-13T09:00:00Z","live":true,"batch":2}','0a228dfd4b4192368650ca5b453895623e33ae224488534315ac7a8ccf0e1c51',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'2026-02-23T10.00-1','recovery.ordered','acme',1771837200,1771837200,1,'{"id":"2026-02-23T10.00-1","type":"recovery.ordered","at":"2026-02-23T09:00:00Z","user":"acme"}','ed89f99f4e6f938cbde0c7e6d7f994fde786e4d6549b64f8c895dddf0bce017d',844);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:decision:fc3274b57e9af0f09ed6a131','decision.recorded','acme',1771837200,1771837200,0,'{"id":"gridcover:decision:fc3274b57e9af0f09ed6a131","type":"decision.recorded","at":"2026-02-23T09:00:00Z","user":"acme","event":"2026-02-23T10.00-1","draws":[{"user":"acme","source":"cash","name":"C","amount":"30000.10"}],"invoices":["A"]}','826b87b47c7913e3c98f2f8fba66fbc291936e37a6a25bf84d921b7ec0a92c08',844);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:notice:1cd4daa05dbd4590fd356b24','notice.issued','acme',1771837200,1771837200,0,'{"id":"gridcover:notice:1cd4daa05dbd4590fd356b24","type":"notice.issued","at":"2026-02-23T09:00:00Z","user":"acme","kind":"draw","subject":"2026-02-23T10.00-1","clause":"6.2","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","drawn":"30000.10","draws":"30000.10 from cash C"},"copies":["operator"]}','ce9a2a3d2868bab4fdf863d7d180186cf2a480c601fe180179f2534845665a77',844);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:5496564fa1665516b93f7895','notice.issued','acme',1771837200,1771837200,0,'{"id":"gridcover:notice:5496564fa1665516b93f7895","type":"notice.issued","at":"2026-02-23T09:00:00Z","user":"acme","kind":"replenishment","clause":"6.3","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","withheld":"0.00","cure":"Lodge EUR 30,000.10 of collateral.","deadline":"2026-02-24T23:59:59+01:00"}}','68ec6f579f44c1d7317ac36b1ccb64f01de2a695ec29988fab2633ab08ed8e30',844);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:318a15560f7e39367b9d7063','clock.ticked','',1771837200,1771837200,0,'{"id":"gridcover:clock:318a15560f7e39367b9d7063","type":"clock.ticked","at":"2026-02-23T09:00:00Z","live":true,"batch":4}','4abaf4bc4d708b859580d4f738ee1b0a232b4fc8e2affb7412fd2482f8e980a3',NULL);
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
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1770764399,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"overdue","at":1770764399,"recorded_at":1770796800,"cause":"deadline due_date A","events":[],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','a4c07b97c107c3c38d2c60630024278cb0196c3b9abb86b998a495c60c3a5893');
INSERT INTO "gridcover_log" VALUES(1,2,'acme',1770764399,1,'{"seq":2,"kind":"retraction","user":"acme","machine":"payment","source":"current","to":"overdue","at":1770764399,"recorded_at":1770886800,"cause":"payment.received 2026-02-12T10.00-1","events":["2026-02-12T10.00-1"],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012","retracts":1}','86c8dbf54da6f68ea9062f3c17dca51a6ba09e921e88582fccc0d37fd882ea59');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1770764399,NULL,'{"seq":3,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"overdue","at":1770764399,"recorded_at":1770973200,"cause":"deadline due_date A","events":[],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','de5be7c5b175cca134da5885e3dd8cd7c308c40fde6d5b92fe1bea9ba48d8a6b');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1771578000,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"payment","source":"overdue","to":"realisable","at":1771578000,"recorded_at":1771837200,"cause":"deadline payment_grace A","events":[],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"30000.10","overdue":"30000.10","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','90b6e046dbc906120c1e21c092564e8b85acb029d08c90f6b135286ef3ff5d15');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1771837200,NULL,'{"seq":5,"kind":"draw","user":"acme","machine":"recovery","source":"cash","to":"drawn","at":1771837200,"recorded_at":1771837200,"cause":"recovery.ordered 2026-02-23T10.00-1","events":["2026-02-23T10.00-1"],"clause":"6.1(a)","figures":{"amount":"30000.10","instrument":"C"},"edition":"AGCS annex v8.0, 2012"}','29a57b55cf86b67a6373ebd8e11f7e1d065f2a2887af1257530e2cd041d8ae14');
INSERT INTO "gridcover_log" VALUES(1,6,'acme',1771837200,NULL,'{"seq":6,"kind":"transition","user":"acme","machine":"payment","source":"realisable","to":"current","at":1771837200,"recorded_at":1771837200,"cause":"recovery.ordered 2026-02-23T10.00-1","events":["2026-02-23T10.00-1"],"clause":"6.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','61d19f2d7dde28134a90cdd08168ff45314d9574f7a0f59e0fdb557cee847a72');
INSERT INTO "gridcover_log" VALUES(1,7,'acme',1771837200,NULL,'{"seq":7,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"margin_call","at":1771837200,"recorded_at":1771837200,"cause":"recovery.ordered 2026-02-23T10.00-1","events":["2026-02-23T10.00-1"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"69999.90","shortfall":"30000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','f890b8746361b8f6756e7bd697f063e48f39fc8bd8f37786ea54ce6ca703cfe9');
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
	expires_at BIGINT NOT NULL, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
INSERT INTO "gridcover_snapshots" VALUES(1,'acme',1771837200,X'DE000BA475736572A461636D65AA72656769737465726564C3A5636F766572AB6D617267696E5F63616C6CA66C65646765729980909080A30A410AA4302E3030A4302E3030A4302E303001AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D34A46B696E64A463617368A6616D6F756E74A836393939392E3930A76E6F746963657381AD7265706C656E6973686D656E7486A46B696E64AD7265706C656E6973686D656E74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A353439363536346661313636353531366239336637383935A96973737565645F6174CE699C1710AC64656C6976657265645F6174CE699C1710A5636C6F636BCE699C1710A9646561646C696E65739193CE699E2D6FAB63616C6C5F706572696F64A0AB726571756972656D656E748EA26174CE695AF0F0A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030A463616C6C83A573696E6365CE699C1710A46B696E64AD7265706C656E6973686D656E74A663616C6C6564A93130303030302E30306DA4AA64');
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, 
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
COMMIT;
