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
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1152921504606846976,1,'acme
acme gas','terminated','current',0,0.0,X'DE000CA475736572A461636D65AA72656769737465726564C3A46E616D65A841636D6520476173A5636F766572AA7465726D696E61746564A66C65646765729980909080A10AA4302E3030A4302E3030A4302E303000AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26535A46B696E64A463617368A6616D6F756E74A834303030302E3030A8696E746572657374929195CE000B495FCE000B4962A836303030302E3030A4392E3533CD0168A130A5636C6F636BCE69ABF720AE73696E63655F736E617073686F7404AB726571756972656D656E748EA26174CE69A55190A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030AB77697468686F6C64696E67C3FF2E3BEE');
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1777586399,1,'brio
','normal','current',0,0.0,X'DE000BA475736572A46272696FAA72656769737465726564C3A66C65646765729981A14298A142C3CE000B4964CE000B4998A63530302E3030C0C2009194A142A63530302E3030CE000B4998009080A10AA63530302E3030A63530302E3030A4302E303000AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26536A46B696E64A463617368A6616D6F756E74A93130303030302E3030A8696E746572657374929195CE000B495FCE000B4960A93130303030302E3030A4392E3533CD0168A130A5636C6F636BCE69AE8C10A9646561646C696E65739193CE69F3D0DFA86475655F64617465A142A96C6173745F63757265D92767726964636F7665723A637572653A653036373431363031616331363134383030313332333939AE73696E63655F736E617073686F7404AB726571756972656D656E748EA26174CE69A55FA0A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E303063B8BE6F');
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
INSERT INTO "gridcover_books" VALUES(1,'main','agcs','gridcover 0.1.0, agcs 0.1.0 revision 1, holidays 0.111, state a6a5ecb3',1,0,1773046800,9,21,'32b31ae684071e555b04d656b07cb957510543ebe6ffdfe1e4af5f82327efcb5',3,8,'f5022155548ed06b596a3c2edafa25e28d541fd79a0c2de87722904d36f56463');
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
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:082b972980c87de77806e1d7','clock.ticked','',1767600000,1767600000,0,'{"id":"gridcover:clock:082b972980c87de77806e1d7","type":"clock.ticked","at":"2026-01-05T08:00:00Z","live":true}','ba33ddf1628d3d3b32a3374e984b6ccdb4168ec9a0e682874320368a739aeffb',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1767600000,1767600000,1,'{"id":"e1","type":"base_rate.set","at":"2026-01-05T08:00:00Z","rate":"1.53"}','50325d4f84907ab890a1660a8cd1783f1044ff7542d32c8b985de23d92f63d58',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','price.published','',1772438400,1772438400,1,'{"id":"e2","type":"price.published","at":"2026-03-02T08:00:00Z","price":"30"}','8bcb8678403c456ffbd872e592ecccf305f2fb7d787f51d0fccf467b1eb8ea45',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','user.registered','acme',1772442000,1772442000,0,'{"id":"e3","type":"user.registered","at":"2026-03-02T09:00:00Z","user":"acme","name":"Acme Gas"}','ebe9c8cd29554bcb4dd6f4d69384fd42e27d28ea06bf92f2bc2ee9aca7b3eb2b',845);
INSERT INTO "gridcover_journal" VALUES(1,5,'gridcover:notice:f2fabccd88ea88098f393cd5','notice.issued','acme',1772442000,1772442000,0,'{"id":"gridcover:notice:f2fabccd88ea88098f393cd5","type":"notice.issued","at":"2026-03-02T09:00:00Z","user":"acme","kind":"requirement","clause":"5","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","price":"30.00","forecast_price":"no"}}','942b7e83744adc1d1cb050e6898847f557f897331ad1c36b0aa4b3273e133f1b',845);
INSERT INTO "gridcover_journal" VALUES(1,6,'gridcover:notice:7626f738e612946750c70eeb','notice.issued','acme',1772442000,1772442000,0,'{"id":"gridcover:notice:7626f738e612946750c70eeb","type":"notice.issued","at":"2026-03-02T09:00:00Z","user":"acme","kind":"margin_call","clause":"5.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","cure":"Lodge EUR 100,000.00 of collateral.","deadline":"2026-03-04T11:00:00+01:00"}}','2ecd4d5f9f8381feb3c1d05d90cf6beeaad97f744fd023e4c54113b2a94a1205',845);
INSERT INTO "gridcover_journal" VALUES(1,7,'gridcover:clock:ac2b87b1d3298a3a9e4f1095','clock.ticked','',1772442000,1772442000,0,'{"id":"gridcover:clock:ac2b87b1d3298a3a9e4f1095","type":"clock.ticked","at":"2026-03-02T09:00:00Z","live":true,"batch":3}','a11b5e1fb8bf3dc9089b274fe3a1b920f2c4a797cdc1124805586b401bab3ef0',NULL);
INSERT INTO "gridcover_journal" VALUES(1,8,'e4','user.registered','brio',1772445600,1772445600,0,'{"id":"e4","type":"user.registered","at":"2026-03-02T10:00:00Z","user":"brio"}','e439f450027c93175f9b0d0e34d8bdf7f3200824845c34cf470c683774989dcb',845);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:notice:c47ccc77b7b3727fa2893fd9','notice.issued','brio',1772445600,1772445600,0,'{"id":"gridcover:notice:c47ccc77b7b3727fa2893fd9","type":"notice.issued","at":"2026-03-02T10:00:00Z","user":"brio","kind":"requirement","clause":"5","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","price":"30.00","forecast_price":"no"}}','3ef20030137bd97c13f3e233e0cb9dcba12aefd7fc39e6f09b9a86fb3e6ae428',845);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:notice:d77c258c5eaa5c1ee3285cfd','notice.issued','brio',1772445600,1772445600,0,'{"id":"gridcover:notice:d77c258c5eaa5c1ee3285cfd","type":"notice.issued","at":"2026-03-02T10:00:00Z","user":"brio","kind":"margin_call","clause":"5.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","cure":"Lodge EUR 100,000.00 of collateral.","deadline":"2026-03-04T11:00:00+01:00"}}','f146f47c307f70fa297b5ff13a8f46c2051300d7142247c3b47876afdce71c3d',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:clock:ef9f0e3fa8b0043d8988f490','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:ef9f0e3fa8b0043d8988f490","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":3}','7c34dc06a5f734775bd32a3905426fe406a60032a885c2173fb4c6daa32d6c3f',NULL);
INSERT INTO "gridcover_journal" VALUES(1,12,'e5','collateral.lodged','acme',1772528400,1772528400,0,'{"id":"e5","type":"collateral.lodged","at":"2026-03-03T09:00:00Z","user":"acme","collateral":"C","amount":"40000.00","kind":"cash"}','1ca930d0b5085e8405bfab837a4f6e70872f1e149a74f667346896dc4dfd383a',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:notice:03ddf029404e51e20b3fd158','notice.issued','acme',1772618400,1772618400,0,'{"id":"gridcover:notice:03ddf029404e51e20b3fd158","type":"notice.issued","at":"2026-03-04T10:00:00Z","user":"acme","kind":"reminder","clause":"5.2(a)","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","cure":"Lodge EUR 60,000.00 of collateral.","grace_hours":"72","deadline":"2026-03-07T11:00:00+01:00"},"copies":["operator"]}','638dd32883014cc596db355cd72a5186296acc5472a5683bad562085df23cc3c',845);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:264ff85fb9f557e6f21938cc','notice.issued','brio',1772618400,1772618400,0,'{"id":"gridcover:notice:264ff85fb9f557e6f21938cc","type":"notice.issued","at":"2026-03-04T10:00:00Z","user":"brio","kind":"reminder","clause":"5.2(a)","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","cure":"Lodge EUR 100,000.00 of collateral.","grace_hours":"72","deadline":"2026-03-07T11:00:00+01:00"},"copies":["operator"]}','d04a72f2f73916e20e7ed3b8ed0dfe049c883b0afe09cb9b2a785863ab666297',845);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:clock:fff02c35a672c3a50596ac73','clock.ticked','',1772618400,1772618400,0,'{"id":"gridcover:clock:fff02c35a672c3a50596ac73","type":"clock.ticked","at":"2026-03-04T10:00:00Z","live":true,"batch":2}','20122427f62fcc1c0509bef0455c6e8da9a5bcc029c249d93b4ace29e5016e42',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'e6','collateral.lodged','brio',1772701200,1772701200,0,'{"id":"e6","type":"collateral.lodged","at":"2026-03-05T09:00:00Z","user":"brio","collateral":"C","amount":"100000.00","kind":"cash"}','55072140a1806cf73e305fba6023f7b9c1c2b0f7ed6cdff6e3403b14bf61d191',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:cure:e06741601ac1614800132399','cure.recorded','brio',1772701200,1772701200,0,'{"id":"gridcover:cure:e06741601ac1614800132399","type":"cure.recorded","at":"2026-03-05T09:00:00Z","user":"brio","since":"2026-03-02T10:00:00Z","state":"grace"}','4b5572301c4acc28d33cf26c5e552fbf2d781cb5a92089614fd2dd0222d847d7',845);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:clock:92fe94a829a462ee7fa4737f','clock.ticked','',1772701200,1772701200,0,'{"id":"gridcover:clock:92fe94a829a462ee7fa4737f","type":"clock.ticked","at":"2026-03-05T09:00:00Z","live":true,"batch":2}','0ae9c4392c10d9511ef67c08ffea7cf138fba75cf55ada995e06772f44d44e9a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:89e11a43d0cdcff2130dd9a2','notice.issued','acme',1772877600,1772877600,0,'{"id":"gridcover:notice:89e11a43d0cdcff2130dd9a2","type":"notice.issued","at":"2026-03-07T10:00:00Z","user":"acme","kind":"termination","clause":"5.2(a)","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"47.65","fees":"0.00","charges_owed":"47.65","late_payments":"0","withheld":"0.00"},"copies":["operator"]}','49bb0d75b744969e6d977eff76b4f27156f47e26880ca74619cf71f0ad683f4d',845);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:2197f9f2a6ed4e6248883c56','clock.ticked','',1772877600,1772877600,0,'{"id":"gridcover:clock:2197f9f2a6ed4e6248883c56","type":"clock.ticked","at":"2026-03-07T10:00:00Z","live":true,"batch":1}','d2ddc96f55f7eae5b838fcd3039fc342388fdb42eba520d91b960330bc255abc',NULL);
INSERT INTO "gridcover_journal" VALUES(1,21,'e7','invoice.issued','brio',1773046800,1773046800,0,'{"id":"e7","type":"invoice.issued","at":"2026-03-09T09:00:00Z","user":"brio","invoice":"B","amount":"500.00","due":"2026-04-30"}','32b31ae684071e555b04d656b07cb957510543ebe6ffdfe1e4af5f82327efcb5',845);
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
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772442000,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"margin_call","at":1772442000,"recorded_at":1772442000,"cause":"user.registered e3","events":["e3"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','bcdab555322f7eed78ee40719530b45578530dbf9b0f9b59de6cbf0c94d83ade');
INSERT INTO "gridcover_log" VALUES(1,2,'brio',1772445600,NULL,'{"seq":2,"kind":"transition","user":"brio","machine":"cover","source":"normal","to":"margin_call","at":1772445600,"recorded_at":1772445600,"cause":"user.registered e4","events":["e4"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','5e023933e05910b9b1dcd47f15f1c51eb5782e72750c155a1e8c56a2e89a2332');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1772618400,NULL,'{"seq":3,"kind":"transition","user":"acme","machine":"cover","source":"margin_call","to":"reminder","at":1772618400,"recorded_at":1772618400,"cause":"deadline call_period","events":[],"clause":"5.2","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','b9a67785ad03e889d510f44cd8d66aeed012190572d349f27c157baf1de31150');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772618400,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"cover","source":"reminder","to":"grace","at":1772618400,"recorded_at":1772618400,"cause":"notice reminder","events":[],"clause":"5.2(a)","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','deda5fa2055b543f6296ccc834f6405b2feb145e286a930c40e60fdc61d187bb');
INSERT INTO "gridcover_log" VALUES(1,5,'brio',1772618400,NULL,'{"seq":5,"kind":"transition","user":"brio","machine":"cover","source":"margin_call","to":"reminder","at":1772618400,"recorded_at":1772618400,"cause":"deadline call_period","events":[],"clause":"5.2","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','3b389c711d8a3be00686d6e77f443ea8be2c70c78630211821e500fd856c6615');
INSERT INTO "gridcover_log" VALUES(1,6,'brio',1772618400,NULL,'{"seq":6,"kind":"transition","user":"brio","machine":"cover","source":"reminder","to":"grace","at":1772618400,"recorded_at":1772618400,"cause":"notice reminder","events":[],"clause":"5.2(a)","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','1d386c4593092bf989f46ddb1b369574d7560b561511db7701b10be2ce294d7b');
INSERT INTO "gridcover_log" VALUES(1,7,'brio',1772701200,NULL,'{"seq":7,"kind":"transition","user":"brio","machine":"cover","source":"grace","to":"normal","at":1772701200,"recorded_at":1772701200,"cause":"collateral.lodged e6","events":["e6"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"26.47","fees":"0.00","charges_owed":"26.47","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','3ee67815f6178d79fe212eaba8313a6a4a87a0090948ec42bdd1fe3bc49aa68c');
INSERT INTO "gridcover_log" VALUES(1,8,'acme',1772877600,NULL,'{"seq":8,"kind":"transition","user":"acme","machine":"cover","source":"grace","to":"terminated","at":1772877600,"recorded_at":1772877600,"cause":"notice termination","events":[],"clause":"5.2(a)","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"47.65","fees":"0.00","charges_owed":"47.65","late_payments":0,"withheld":"0.00"},"edition":"AGCS annex v8.0, 2012"}','f5022155548ed06b596a3c2edafa25e28d541fd79a0c2de87722904d36f56463');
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
