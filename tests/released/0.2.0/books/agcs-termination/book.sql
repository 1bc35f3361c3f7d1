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
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1152921504606846976,1,'acme
acme gas','terminated','current',0,0.0,X'DE0011A475736572A461636D65AA72656769737465726564C3A46E616D65A841636D6520476173A5636F766572AA7465726D696E61746564A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26535A46B696E64A463617368A6616D6F756E74A834303030302E3030A8696E746572657374949195CE000B495FCE000B4962A836303030302E3030A4392E3533CD0168A130A13081CD0168AC313731353430302E30303030A76E6F746963657381AB7465726D696E6174696F6E86A46B696E64AB7465726D696E6174696F6EA77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A383965313161343364306364636666323133306464396132A96973737565645F6174CE69ABF720AC64656C6976657265645F6174CE69ABF720A5636C6F636BCE69ABF720AE73696E63655F736E617073686F7404A56865617264CE69A6A310A7656E746572656481A5636F76657292CE69A55190CE69ABF720AB726571756972656D656E748EA26174CE69A55190A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030A5756E6D657485A573696E6365CE69A55190A663616C6C6564A93130303030302E3030AB67726163655F686F75727348AA67726163655F6F766572C3A76368617267657392A130A4302E3030AB77697468686F6C64696E67C3AD7465726D696E617465645F696EA7323032362D303372477F63',0,1772442000,8);
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1777586399,1,'brio
','normal','current',0,0.0,X'DE000DA475736572A46272696FAA72656769737465726564C3A66C6564676572DC001581A1429CA142C3CE000B4964CE000B4998A63530302E3030A63530302E3030C0C20000C29192CE000B4998019197A142A63530302E3030CE000B4998000001C2908090A10AA63530302E3030A63530302E3030A4302E3030A63530302E303001A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26536A46B696E64A463617368A6616D6F756E74A93130303030302E3030A8696E746572657374949195CE000B495FCE000B4960A93130303030302E3030A4392E3533CD0168A130A13081CD0168AB3935333030302E30303030A466656573A4302E3030A5636C6F636BCE69AE8C10A9646561646C696E65739193CE69F3D0DFA86475655F64617465A142A96C6173745F63757265D92767726964636F7665723A637572653A653036373431363031616331363134383030313332333939AE73696E63655F736E617073686F7404A56865617264CE69AE8C10AB726571756972656D656E748EA26174CE69A55FA0A87265717569726564A93130303030302E3030A462617365A835303030302E3030A9766172696174696F6EA835303030302E3030A9616C6C6F77616E6365A4302E3030A57072696365A23330AB70726963655F6261736973D922546865206D65616E206F662031207075626C697368656420696E2033302064617973A8666F726563617374C2A87475726E6F766572A4302E3030AF7475726E6F7665725F616D6F756E74A4302E3030AA636F73745F666C6F6F72A4302E3030A963616C6C5F6F666673A4302E3030A96C69667465645F746FC0A57465726D738BAC6D696E696D756D5F62617365A835303030302E3030AD706F736974696F6E5F64617973A23638AC636C656172696E675F666565A130A87461785F72617465A23230B07475726E6F7665725F706572696F6473A23132AD7475726E6F7665725F64617973A134AA6D6F6E74685F64617973A23330AC636F73745F706572696F6473A133AD636F73745F6D756C7469706C65A132B163616C6C5F6F66665F6D756C7469706C65A3312E35AC6571756974795F7368617265A3302E35A4746F6C64A93130303030302E3030B3E46822',0,-1152921504606846976,9);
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
INSERT INTO "gridcover_books" VALUES(1,'main','agcs','gridcover 0.2.0, agcs 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 d2fc03c6, state ba97b979',1,0,1773046800,9,21,'4ce498cb44df20053d5b0a0c0b157fbedfed7ce21e2585dffa5af9596d58a794',3,8,'48bb2ce68d5502d210c9dbadb36d599f86be5c0184a10ad6f889fd649a0a3e0e',2);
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
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:082b972980c87de77806e1d7','clock.ticked','',1767600000,1767600000,0,'{"id":"gridcover:clock:082b972980c87de77806e1d7","type":"clock.ticked","at":"2026-01-05T08:00:00Z","live":true}','ba33ddf1628d3d3b32a3374e984b6ccdb4168ec9a0e682874320368a739aeffb',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1767600000,1767600000,1,'{"id":"e1","type":"base_rate.set","at":"2026-01-05T08:00:00Z","rate":"1.53"}','50325d4f84907ab890a1660a8cd1783f1044ff7542d32c8b985de23d92f63d58',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','price.published','',1772438400,1772438400,1,'{"id":"e2","type":"price.published","at":"2026-03-02T08:00:00Z","price":"30"}','8bcb8678403c456ffbd872e592ecccf305f2fb7d787f51d0fccf467b1eb8ea45',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','user.registered','acme',1772442000,1772442000,0,'{"id":"e3","type":"user.registered","at":"2026-03-02T09:00:00Z","user":"acme","name":"Acme Gas"}','ebe9c8cd29554bcb4dd6f4d69384fd42e27d28ea06bf92f2bc2ee9aca7b3eb2b',845);
INSERT INTO "gridcover_journal" VALUES(1,5,'gridcover:notice:f2fabccd88ea88098f393cd5','notice.issued','acme',1772442000,1772442000,0,'{"id":"gridcover:notice:f2fabccd88ea88098f393cd5","type":"notice.issued","at":"2026-03-02T09:00:00Z","user":"acme","kind":"requirement","clause":"5","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","price":"30.00","forecast_price":"no"}}','c4a80fb4e41eb5f83c3c5c5441e53fd6e3a83dcb26f00b0e5c189dd1077e9083',845);
INSERT INTO "gridcover_journal" VALUES(1,6,'gridcover:notice:7626f738e612946750c70eeb','notice.issued','acme',1772442000,1772442000,0,'{"id":"gridcover:notice:7626f738e612946750c70eeb","type":"notice.issued","at":"2026-03-02T09:00:00Z","user":"acme","kind":"margin_call","clause":"5.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","call_days":"2","call_time":"11:00:00","missing":"100000.00","cure":"Lodge EUR 100,000.00 of collateral.","deadline":"2026-03-04T11:00:00+01:00"}}','114579ddc8ff672133f7f82ea83189bd0b8348807dc69f3bfa02254b21905a68',845);
INSERT INTO "gridcover_journal" VALUES(1,7,'gridcover:clock:ac2b87b1d3298a3a9e4f1095','clock.ticked','',1772442000,1772442000,0,'{"id":"gridcover:clock:ac2b87b1d3298a3a9e4f1095","type":"clock.ticked","at":"2026-03-02T09:00:00Z","live":true,"batch":3}','efb50294129a1ad1e888b7ae7719fbfecdb5b587a5ed061a0a3da639789f2802',NULL);
INSERT INTO "gridcover_journal" VALUES(1,8,'e4','user.registered','brio',1772445600,1772445600,0,'{"id":"e4","type":"user.registered","at":"2026-03-02T10:00:00Z","user":"brio"}','cb46d02332ae5ee67c7b532707693d33cfadbc811d4c2b94361ee0b4daaced88',845);
INSERT INTO "gridcover_journal" VALUES(1,9,'gridcover:notice:c47ccc77b7b3727fa2893fd9','notice.issued','brio',1772445600,1772445600,0,'{"id":"gridcover:notice:c47ccc77b7b3727fa2893fd9","type":"notice.issued","at":"2026-03-02T10:00:00Z","user":"brio","kind":"requirement","clause":"5","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","price":"30.00","forecast_price":"no"}}','e5addf57bfb708d29d720abf82a9d4cb0f0c34338fb9fb3f1b1bbfe3c5beccf1',845);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:notice:d77c258c5eaa5c1ee3285cfd','notice.issued','brio',1772445600,1772445600,0,'{"id":"gridcover:notice:d77c258c5eaa5c1ee3285cfd","type":"notice.issued","at":"2026-03-02T10:00:00Z","user":"brio","kind":"margin_call","clause":"5.1","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","call_days":"2","call_time":"11:00:00","missing":"100000.00","cure":"Lodge EUR 100,000.00 of collateral.","deadline":"2026-03-04T11:00:00+01:00"}}','c339f701ae5034566afd0f66478578322f8db08359605ec92df3b47f1b9561f4',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:clock:af796f496c82eb7587843b82','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:af796f496c82eb7587843b82","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":3}','fcc57afa1ec1467dfda7072b49606318ca4432b358efbcb341220b498db09117',NULL);
INSERT INTO "gridcover_journal" VALUES(1,12,'e5','collateral.lodged','acme',1772528400,1772528400,0,'{"id":"e5","type":"collateral.lodged","at":"2026-03-03T09:00:00Z","user":"acme","collateral":"C","amount":"40000.00","kind":"cash"}','b69b9c5bd97da8b8cd0b4db89d3eb679b520c3ea67027be98acddc2607430e30',845);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:notice:03ddf029404e51e20b3fd158','notice.issued','acme',1772618400,1772618400,0,'{"id":"gridcover:notice:03ddf029404e51e20b3fd158","type":"notice.issued","at":"2026-03-04T10:00:00Z","user":"acme","kind":"reminder","clause":"5.2(a)","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","missing":"60000.00","cure":"Lodge EUR 60,000.00 of collateral.","grace_hours":"72","deadline":"2026-03-07T11:00:00+01:00"},"copies":["operator"]}','70af4c9ff1e6650e57e95dde138f04a8c82f2cb0f3af0cb6c0dfb72d638dc22b',845);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:notice:264ff85fb9f557e6f21938cc','notice.issued','brio',1772618400,1772618400,0,'{"id":"gridcover:notice:264ff85fb9f557e6f21938cc","type":"notice.issued","at":"2026-03-04T10:00:00Z","user":"brio","kind":"reminder","clause":"5.2(a)","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","withheld":"0.00","mutualised":"0.00","missing":"100000.00","cure":"Lodge EUR 100,000.00 of collateral.","grace_hours":"72","deadline":"2026-03-07T11:00:00+01:00"},"copies":["operator"]}','7bbb4cf6be841aa5ea5e1171d9a5289b0ffd8a764f44f59d62f8f12e9f9d31fd',845);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:clock:cf9192842837b52103564e5a','clock.ticked','',1772618400,1772618400,0,'{"id":"gridcover:clock:cf9192842837b52103564e5a","type":"clock.ticked","at":"2026-03-04T10:00:00Z","live":true,"batch":2}','f2ec7ec11b8bb46d5d74a4ffa3a55a049ec20d69434bf059d1c10f4e8a85f8e8',NULL);
INSERT INTO "gridcover_journal" VALUES(1,16,'e6','collateral.lodged','brio',1772701200,1772701200,0,'{"id":"e6","type":"collateral.lodged","at":"2026-03-05T09:00:00Z","user":"brio","collateral":"C","amount":"100000.00","kind":"cash"}','d6574c5a63af6e5c8e4853898d50218d536671d2712c2bb5c75497114abf30ba',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:cure:e06741601ac1614800132399','cure.recorded','brio',1772701200,1772701200,0,'{"id":"gridcover:cure:e06741601ac1614800132399","type":"cure.recorded","at":"2026-03-05T09:00:00Z","user":"brio","since":"2026-03-02T10:00:00Z","state":"grace","facts":{"interest":"953/36","fee":"0.00"}}','35a53289a396c273e232a62240046fc6ecaf9ba39208df0059f2e22caaa793b2',845);
INSERT INTO "gridcover_journal" VALUES(1,18,'gridcover:clock:b2d253c256c60287d8e64233','clock.ticked','',1772701200,1772701200,0,'{"id":"gridcover:clock:b2d253c256c60287d8e64233","type":"clock.ticked","at":"2026-03-05T09:00:00Z","live":true,"batch":2}','c5087cd24fe7cdf1b4d8d45f9e7b09c838fb82e6fb0b8339aefdb90a764b8734',NULL);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:89e11a43d0cdcff2130dd9a2','notice.issued','acme',1772877600,1772877600,0,'{"id":"gridcover:notice:89e11a43d0cdcff2130dd9a2","type":"notice.issued","at":"2026-03-07T10:00:00Z","user":"acme","kind":"termination","clause":"5.2(a)","facts":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"47.65","fees":"0.00","charges_owed":"47.65","late_payments":"0","withheld":"0.00","mutualised":"0.00","missing":"60000.00"},"copies":["operator"]}','cc93baabbd227dcd2fc9558ebecf9c6ff020298823e38873fb816bf089e14e96',845);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:6a557a709532bedb8bc2d689','clock.ticked','',1772877600,1772877600,0,'{"id":"gridcover:clock:6a557a709532bedb8bc2d689","type":"clock.ticked","at":"2026-03-07T10:00:00Z","live":true,"batch":1}','5ea693e9102caf18e4e00d6fa920b263102d9e1e3f9339b01451b2f60f4d6ec6',NULL);
INSERT INTO "gridcover_journal" VALUES(1,21,'e7','invoice.issued','brio',1773046800,1773046800,0,'{"id":"e7","type":"invoice.issued","at":"2026-03-09T09:00:00Z","user":"brio","invoice":"B","amount":"500.00","due":"2026-04-30"}','4ce498cb44df20053d5b0a0c0b157fbedfed7ce21e2585dffa5af9596d58a794',845);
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
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772442000,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"margin_call","at":1772442000,"recorded_at":1772442000,"cause":"user.registered e3","events":["e3"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','dca7194b3a28d5471ddd6ff4e2a2ff91fa161e8d667a764713fa9d727dba8f5c');
INSERT INTO "gridcover_log" VALUES(1,2,'brio',1772445600,NULL,'{"seq":2,"kind":"transition","user":"brio","machine":"cover","source":"normal","to":"margin_call","at":1772445600,"recorded_at":1772445600,"cause":"user.registered e4","events":["e4"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','605e68c47d2c42682069d3f23cdd717ce0ab16c24d43388a9cca47859f93ceff');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1772618400,NULL,'{"seq":3,"kind":"transition","user":"acme","machine":"cover","source":"margin_call","to":"reminder","at":1772618400,"recorded_at":1772618400,"cause":"deadline call_period","events":[],"clause":"5.2","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','88416f71e3e8f2743f3931f1795f7e3c145c8e561d6bf5468ffb1fc3d2fc7c5b');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772618400,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"cover","source":"reminder","to":"grace","at":1772618400,"recorded_at":1772618400,"cause":"notice reminder","events":[],"clause":"5.2(a)","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','c4a945fc9b6f17f1f33b8c6b501ce75e9de2a62ca6545917825e948251fb1c60');
INSERT INTO "gridcover_log" VALUES(1,5,'brio',1772618400,NULL,'{"seq":5,"kind":"transition","user":"brio","machine":"cover","source":"margin_call","to":"reminder","at":1772618400,"recorded_at":1772618400,"cause":"deadline call_period","events":[],"clause":"5.2","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','7d2cde2e757e740e0bb5333162e06b0c4f831b252c5a7bd7c41e7da0244d76a6');
INSERT INTO "gridcover_log" VALUES(1,6,'brio',1772618400,NULL,'{"seq":6,"kind":"transition","user":"brio","machine":"cover","source":"reminder","to":"grace","at":1772618400,"recorded_at":1772618400,"cause":"notice reminder","events":[],"clause":"5.2(a)","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"100000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','1b1b2d885f4726dfb256a80a88ddf3c224fe62526796e27a622571305b9378d2');
INSERT INTO "gridcover_log" VALUES(1,7,'brio',1772701200,NULL,'{"seq":7,"kind":"transition","user":"brio","machine":"cover","source":"grace","to":"normal","at":1772701200,"recorded_at":1772701200,"cause":"collateral.lodged e6","events":["e6"],"clause":"5.1","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"100000.00","shortfall":"0.00","payables":"0.00","interest":"26.47","fees":"0.00","charges_owed":"26.47","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','79fc026b962a6c5ffe6d2a5671e1fe40f44ebed569dd3f0585c7bb17e02195e2');
INSERT INTO "gridcover_log" VALUES(1,8,'acme',1772877600,NULL,'{"seq":8,"kind":"transition","user":"acme","machine":"cover","source":"grace","to":"terminated","at":1772877600,"recorded_at":1772877600,"cause":"notice termination","events":[],"clause":"5.2(a)","figures":{"required":"100000.00","base_collateral":"50000.00","variation_collateral":"50000.00","allowance":"0.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"40000.00","shortfall":"60000.00","payables":"0.00","interest":"47.65","fees":"0.00","charges_owed":"47.65","late_payments":0,"withheld":"0.00","mutualised":"0.00"},"edition":"AGCS annex v8.0, 2012"}','48bb2ce68d5502d210c9dbadb36d599f86be5c0184a10ad6f889fd649a0a3e0e');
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
